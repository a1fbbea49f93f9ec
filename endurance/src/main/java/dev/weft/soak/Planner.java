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
    private final Dice dice;
    private final boolean stormy;

    /** Whether the steps that are being drawn lie inside {@code uninterrupted}. */
    private boolean spared;

    Planner(long seed) {
        this.seed = seed;
        this.dice = new Dice(seed);
        this.stormy = Mood.of(seed) == Mood.STORMY;
    }

    Plan plan() {
        List<Step> steps = switch (Mood.of(seed)) {
            case CALM, STORMY -> List.of(child(DEPTH), step(DEPTH), step(DEPTH));
            case HEAVY -> List.of(aside(Op.COMPUTE), aside(Op.BURST), child(DEPTH), leaf(Op.COMPUTE), step(DEPTH));
            case STEADY -> List.of(leaf(Op.RALLY), step(DEPTH));
            case SLEEPY -> List.of(leaf(Op.COMPUTE), leaf(Op.DOZE), step(DEPTH));
        };
        List<Plan.Strike> strikes = Stream.generate(
                        () -> dice.oneIn(8) ? Plan.Strike.INTERRUPT_THE_CALLER : Plan.Strike.CANCEL_A_JOB)
                .limit(stormy ? dice.between(0, 6) : 0)
                .toList();
        return new Plan(seed, dice.pick(Plan.Caller.class), dice.pick(Plan.Entry.class), strikes, steps);
    }

    private List<Step> steps(int depth) {
        return Stream.generate(() -> step(depth)).limit(dice.between(1, 3)).toList();
    }

    private Step step(int depth) {
        return switch (depth == 0 ? 0 : dice.between(0, 9)) {
            case 0, 1, 2 -> leaf(op(stormy && dice.oneIn(3) ? Op.VIOLENT : Op.PEACEFUL));
            case 3, 4, 5 -> scope(depth);
            case 6 -> new Step.Finally(steps(depth - 1), steps(0));
            default -> child(depth);
        };
    }

    private Step scope(int depth) {
        Duration timeout = stormy ? dice.micros(20_000) : Commons.NEVER;
        boolean caught = stormy && !dice.oneIn(3);
        Step.Scope.Kind kind = dice.pick(Step.Scope.Kind.class);
        boolean sparedOutside = spared;
        spared |= kind == Step.Scope.Kind.UNINTERRUPTED;
        List<Step> body = steps(depth - 1);
        spared = sparedOutside;
        return new Step.Scope(kind, dice.pick(Place.class), timeout, caught, body);
    }

    private Op op(List<Op> choices) {
        Op op = dice.pick(choices);
        return spared && Op.NEED_INTERRUPTS.contains(op) ? op(choices) : op;
    }

    private Step child(int depth) {
        Step.Child.Fate fate = stormy && dice.oneIn(2) ? dice.pick(Step.Child.Fate.class) : dice.pick(CALM_FATES);
        return new Step.Child(
                dice.pick(Step.Child.Builder.class),
                dice.pick(Start.class),
                dice.pick(Place.class),
                fate,
                steps(depth - 1));
    }

    private Step aside(Op op) {
        return new Step.Child(
                Step.Child.Builder.LAUNCH,
                Start.DEFAULT,
                dice.pick(Place.class),
                Step.Child.Fate.LEFT,
                List.of(leaf(op)));
    }

    private Step leaf(Op op) {
        return new Step.Leaf(op, dice.seed());
    }
}
