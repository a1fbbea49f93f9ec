package dev.weft.soak;

import dev.weft.Start;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** Draws a plan. Every plan ends by itself, whether or not anything in it is cancelled. */
final class Planner {
    private static final int DEPTH = 4;
    private static final List<Step.Child.Fate> CALM_FATES =
            List.of(Step.Child.Fate.LEFT, Step.Child.Fate.LEFT, Step.Child.Fate.JOINED, Step.Child.Fate.SELECTED);

    private final long seed;
    private final Choices choices;
    private final boolean stormy;

    /** Whether the steps that are being drawn lie inside {@code uninterrupted}. */
    private boolean spared;

    Planner(long seed) {
        this.seed = seed;
        this.choices = new Choices(seed);
        this.stormy = RoundKind.of(seed) == RoundKind.STORMY;
    }

    Plan plan() {
        List<Step> steps = switch (RoundKind.of(seed)) {
            case CALM, STORMY -> List.of(child(DEPTH), step(DEPTH), step(DEPTH));
            case HEAVY -> List.of(aside(Op.COMPUTE), aside(Op.BURST), child(DEPTH), leaf(Op.COMPUTE), step(DEPTH));
            case STEADY -> List.of(leaf(Op.RALLY), step(DEPTH));
            case SLEEPY -> List.of(leaf(Op.COMPUTE), leaf(Op.DOZE), step(DEPTH));
        };
        List<Plan.Strike> strikes = Stream.generate(
                        () -> choices.oneIn(8) ? Plan.Strike.INTERRUPT_THE_CALLER : Plan.Strike.CANCEL_A_JOB)
                .limit(stormy ? choices.between(0, 6) : 0)
                .toList();
        return new Plan(seed, choices.pick(Plan.Caller.class), choices.pick(Plan.Entry.class), strikes, steps);
    }

    private List<Step> steps(int depth) {
        return Stream.generate(() -> step(depth)).limit(choices.between(1, 3)).toList();
    }

    private Step step(int depth) {
        return switch (depth == 0 ? 0 : choices.between(0, 9)) {
            case 0, 1, 2 -> leaf(op(stormy && choices.oneIn(3) ? Op.VIOLENT : Op.PEACEFUL));
            case 3, 4, 5 -> scope(depth);
            case 6 -> new Step.Finally(steps(depth - 1), steps(0));
            default -> child(depth);
        };
    }

    private Step scope(int depth) {
        Duration timeout = stormy ? choices.micros(20_000) : SharedFixtures.NEVER;
        boolean caught = stormy && !choices.oneIn(3);
        Step.Scope.Kind kind = choices.pick(Step.Scope.Kind.class);
        boolean sparedOutside = spared;
        spared |= kind == Step.Scope.Kind.UNINTERRUPTED;
        List<Step> body = steps(depth - 1);
        spared = sparedOutside;
        return new Step.Scope(kind, choices.pick(Place.class), timeout, caught, body);
    }

    private Op op(List<Op> ops) {
        Op op = choices.pick(ops);
        return spared && Op.NEED_INTERRUPTS.contains(op) ? op(ops) : op;
    }

    private Step child(int depth) {
        Step.Child.Fate fate =
                stormy && choices.oneIn(2) ? choices.pick(Step.Child.Fate.class) : choices.pick(CALM_FATES);
        return new Step.Child(
                choices.pick(Step.Child.Builder.class),
                choices.pick(Start.class),
                choices.pick(Place.class),
                fate,
                steps(depth - 1));
    }

    private Step aside(Op op) {
        return new Step.Child(
                Step.Child.Builder.LAUNCH,
                Start.DEFAULT,
                choices.pick(Place.class),
                Step.Child.Fate.LEFT,
                List.of(leaf(op)));
    }

    private Step leaf(Op op) {
        return new Step.Leaf(op, choices.seed());
    }
}
