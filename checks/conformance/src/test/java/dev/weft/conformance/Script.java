package dev.weft.conformance;

import dev.weft.channel.Overflow;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Calls that a few coroutines, the actors, make on two channels or on one shared flow. Each call begins at an instant of
 * its own. Whoever still waits at the end is cancelled, and then the channels and the sharing are.
 *
 * @param sharing null in a script for channels
 */
record Script(List<Buffer> channels, Sharing sharing, List<Step> steps) implements Search.Case {
    static final int ACTORS = 4;
    static final long END = 40 * Delays.LONGEST;

    enum Call {
        SEND(8, 0),
        TRY_SEND(3, 0),
        RECEIVE(3, 0),
        RECEIVE_CATCHING(2, 0),
        TRY_RECEIVE(2, 0),
        ITERATE(1, 0),
        CONSUME_TWO(1, 0),
        RECEIVE_TWO(1, 0),
        SELECT_RECEIVE(2, 0),
        SELECT_SEND(2, 0),
        SELECT_SEND_OR_RECEIVE(2, 0),
        SELECT_RECEIVE_OR_JOIN(1, 0),
        IS_CLOSED(1, 0),
        CLOSE(1, 0),
        CLOSE_WITH_CAUSE(1, 0),
        CANCEL_CHANNEL(1, 0),
        CANCEL_ACTOR(2, 2),
        TAKE(0, 6),
        TAKE_SLOWLY(0, 4),
        COLLECT_BRIEFLY(0, 6),
        REPLAY_CACHE(0, 5),
        AWAIT_STATE(0, 1),
        CANCEL_SHARING(0, 1);

        private final int weightForChannels;
        private final int weightForSharing;

        Call(int weightForChannels, int weightForSharing) {
            this.weightForChannels = weightForChannels;
            this.weightForSharing = weightForSharing;
        }
    }

    enum Policy {
        EAGERLY,
        LAZILY,
        WHILE_SUBSCRIBED
    }

    record Buffer(int capacity, Overflow overflow) {}

    /** The buffer behind the source may be null. A negative replay stands for {@code stateIn}. */
    record Sharing(Chain source, Buffer buffer, Policy policy, long stopTimeout, long expiration, int replay) {}

    /**
     * One call.
     *
     * @param target the actor that it concerns or, modulo 2, the channel
     * @param before the delay before it
     * @param during its timeout, or its delay for each value
     */
    record Step(int actor, Call call, int target, int value, long before, long during) {
        @Override
        public String toString() {
            return actor + ":" + call + "(" + target + ", " + value + ")";
        }
    }

    static Script forChannels(SplittableRandom random) {
        return new Script(List.of(buffer(random), buffer(random)), null, steps(random, true));
    }

    static Script forSharing(SplittableRandom random) {
        Chain source = new Chain(pick(random, Operator.TICKS, Operator.FAILING), 4, random.nextLong(), List.of())
                .then(pick(random, Operator.LOG_COMPLETION, Operator.SLOW_FINALLY))
                .comparable();
        var sharing = new Sharing(
                source,
                random.nextBoolean() ? buffer(random) : null,
                random.nextBoolean() ? Policy.WHILE_SUBSCRIBED : pick(random, Policy.values()),
                pick(random, 0L, delay(random)),
                pick(random, 0L, delay(random), 2 * END),
                random.nextInt(-1, 3));
        return new Script(List.of(), sharing, steps(random, false));
    }

    private static Buffer buffer(SplittableRandom random) {
        return random.nextInt(4) == 0
                ? new Buffer(random.nextInt(1, 3), pick(random, Overflow.DROP_OLDEST, Overflow.DROP_LATEST))
                : new Buffer(pick(random, 0, 0, 1, 2, Integer.MAX_VALUE), Overflow.SUSPEND);
    }

    private static List<Step> steps(SplittableRandom random, boolean forChannels) {
        List<Call> calls = new ArrayList<>();
        for (Call call : Call.values()) {
            for (int i = 0; i < (forChannels ? call.weightForChannels : call.weightForSharing); i++) {
                calls.add(call);
            }
        }
        return IntStream.range(0, random.nextInt(2, forChannels ? 24 : 12))
                .mapToObj(value -> new Step(
                        random.nextInt(ACTORS),
                        calls.get(random.nextInt(calls.size())),
                        random.nextInt(ACTORS),
                        value,
                        (forChannels ? 1 : 3) * delay(random),
                        3 * delay(random)))
                .toList();
    }

    private static long delay(SplittableRandom random) {
        return random.nextLong(1, Delays.LONGEST);
    }

    @SafeVarargs
    private static <T> T pick(SplittableRandom random, T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    @Override
    public String fault() {
        return Trace.difference(comparable(WeftScript.trace(this)), comparable(KotlinxRun.trace(this)));
    }

    /** The libraries differ on whether an element that {@code trySend} or {@code onSend} did not place is undelivered. */
    private Trace comparable(Trace trace) {
        List<Trace.Event> events = trace.events();
        for (Step step : steps) {
            if (step.call() != Call.SEND) {
                events.stream()
                        .filter(end -> end.party().equals("step " + step.value()))
                        .forEach(end -> trace.remove(event ->
                                event.time() == end.time() && event.party().equals("element " + step.value())));
            }
        }
        return trace;
    }

    @Override
    public List<Script> smaller() {
        return steps.stream()
                .map(left -> new Script(
                        channels,
                        sharing,
                        steps.stream().filter(step -> !step.equals(left)).toList()))
                .toList();
    }
}
