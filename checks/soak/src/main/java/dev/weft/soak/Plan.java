package dev.weft.soak;

import java.util.List;
import java.util.stream.Collectors;

/** The program of one round. The same seed always gives the same plan. */
record Plan(long seed, Caller caller, Entry entry, List<Strike> strikes, List<Step> steps) {
    /** The thread that starts the round. */
    enum Caller {
        PLATFORM_THREAD,
        VIRTUAL_THREAD
    }

    /** How the caller gets into a coroutine. */
    enum Entry {
        SCOPE_FUNCTION,
        RUN_BLOCKING,
        SHARED_SCOPE,
        FUTURE
    }

    /** What another thread does to the round meanwhile. */
    enum Strike {
        CANCEL_A_JOB,
        INTERRUPT_THE_CALLER
    }

    static Plan of(long seed) {
        return new Planner(seed).plan();
    }

    RoundKind roundKind() {
        return RoundKind.of(seed);
    }

    @Override
    public String toString() {
        return "%s round %d: %s from a %s, strikes %s\n%s"
                .formatted(roundKind(), seed, entry, caller, strikes, show(steps));
    }

    private static String show(List<Step> steps) {
        return steps.stream().map(Plan::show).collect(Collectors.joining()).indent(2);
    }

    private static String show(Step step) {
        return switch (step) {
            case Step.Scope(var kind, var place, var timeout, var caught, var body) -> {
                String argument = switch (kind) {
                    case WITH_CONTEXT -> " " + place;
                    case WITH_TIMEOUT, WITH_TIMEOUT_OR_NULL -> " " + timeout;
                    default -> "";
                };
                yield kind + argument + (caught ? ", caught\n" : "\n") + show(body);
            }
            case Step.Child(var builder, var start, var place, var fate, var body) ->
                "%s start %s on %s, %s\n%s".formatted(builder, start, place, fate, show(body));
            case Step.Finally(var body, var cleanup) -> "try\n" + show(body) + "finally\n" + show(cleanup);
            case Step.Leaf(var op, var seed) -> op + " " + seed + "\n";
        };
    }
}
