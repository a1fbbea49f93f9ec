package dev.weft.conformance;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.channel.Select.onJoin;
import static dev.weft.channel.Select.onReceive;
import static dev.weft.channel.Select.onReceiveCatching;
import static dev.weft.channel.Select.onSend;
import static dev.weft.channel.Select.onTimeout;
import static dev.weft.channel.Select.select;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;

import dev.weft.CancelledError;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.channel.Channel;
import dev.weft.channel.ChannelResult;
import dev.weft.flow.Flow;
import dev.weft.flow.SharedFlow;
import dev.weft.flow.SharingStarted;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Runs a script on Weft. Each call has a twin in {@code KotlinxScript}. */
final class WeftScript {
    private final Trace trace;
    private final CoroutineScope sharingScope;
    private final List<Channel<Integer>> channels = new ArrayList<>();
    private final List<Job> actors = new ArrayList<>();
    private SharedFlow<Integer> shared;

    private WeftScript(Trace trace) {
        this.trace = trace;
        sharingScope =
                CoroutineScope.supervised(CoroutineExceptionHandler.of((_, failure) -> trace.add("scope", failure)));
    }

    static Trace trace(Script script) {
        var trace = new Trace(WeftRun::now);
        runTest(Duration.ofSeconds(10), () -> new WeftScript(trace).run(script));
        return trace;
    }

    private void run(Script script) {
        script.channels().forEach(this::addChannel);
        if (script.sharing() != null) {
            share(script.sharing());
        }
        for (int i = 0; i < Script.ACTORS; i++) {
            int actor = i;
            actors.add(launch(() -> script.steps().stream()
                    .filter(step -> step.actor() == actor)
                    .forEach(this::take)));
        }
        delay(Script.END);
        for (Job actor : actors) {
            actor.cancel();
            delay(1);
        }
        channels.forEach(Channel::cancel);
        sharingScope.job().cancelAndJoin();
    }

    private void addChannel(Script.Buffer buffer) {
        String name = "channel " + channels.size();
        Channel<Integer> channel = Channel.buffered(
                buffer.capacity(), buffer.overflow(), element -> trace.add("element " + element, "undelivered"));
        channel.invokeOnClose(cause -> trace.add(name, cause));
        channels.add(channel);
    }

    private void share(Script.Sharing sharing) {
        SharingStarted started = switch (sharing.policy()) {
            case EAGERLY -> SharingStarted.EAGERLY;
            case LAZILY -> SharingStarted.LAZILY;
            case WHILE_SUBSCRIBED ->
                SharingStarted.whileSubscribed(ofMillis(sharing.stopTimeout()), ofMillis(sharing.expiration()));
        };
        // With this delay, a start that is stopped within its instant has no effect.
        Flow<Integer> source = WeftRun.build(sharing.source(), trace).onStart(_ -> delay(1));
        if (sharing.buffer() != null) {
            source = source.buffer(sharing.buffer().capacity(), sharing.buffer().overflow());
        }
        shared = sharing.replay() < 0
                ? source.stateIn(sharingScope, started, -1)
                : source.shareIn(sharingScope, started, sharing.replay());
    }

    private void take(Script.Step step) {
        String party = "step " + step.value();
        delay(step.before());
        try {
            trace.add(party, channels.isEmpty() ? callOnFlow(step, party) : callOnChannel(step, party));
        } catch (RuntimeException | CancelledError thrown) {
            trace.add(party, thrown); // if the actor is cancelled, its next delay ends it
        }
    }

    private Object callOnChannel(Script.Step step, String party) {
        Channel<Integer> channel = channels.get(step.target() % 2);
        Channel<Integer> other = channels.get(1 - step.target() % 2);
        int value = step.value();
        return switch (step.call()) {
            case SEND -> done(() -> channel.send(value));
            case TRY_SEND -> channel.trySend(value);
            case RECEIVE -> channel.receive();
            case RECEIVE_CATCHING -> describe(channel.receiveCatching());
            case TRY_RECEIVE -> describe(channel.tryReceive());
            case ITERATE -> done(() -> channel.forEach(element -> work(step, party, element)));
            case CONSUME_TWO ->
                Flow.consumeAsFlow(channel)
                        .onEach(element -> work(step, party, element))
                        .take(2)
                        .toList();
            case RECEIVE_TWO ->
                Flow.receiveAsFlow(channel)
                        .onEach(element -> work(step, party, element))
                        .take(2)
                        .toList();
            case SELECT_RECEIVE ->
                select(
                        onReceive(channel, element -> "first " + element),
                        onReceiveCatching(other, WeftScript::describe));
            case SELECT_SEND -> select(onSend(channel, value, () -> "first"), onSend(other, value, () -> "second"));
            case SELECT_SEND_OR_RECEIVE ->
                select(
                        onSend(channel, value, () -> "sent"),
                        onReceive(other, element -> "received " + element),
                        onTimeout(ofMillis(step.during()), () -> "timed out"));
            case SELECT_RECEIVE_OR_JOIN ->
                select(
                        onReceiveCatching(channel, WeftScript::describe),
                        onJoin(actors.get(step.target()), () -> "joined"));
            case IS_CLOSED -> List.of(channel.isClosedForSend(), channel.isClosedForReceive());
            case CLOSE -> channel.close();
            case CLOSE_WITH_CAUSE -> channel.close(new IllegalStateException("cause " + value));
            case CANCEL_CHANNEL -> done(channel::cancel);
            case CANCEL_ACTOR -> done(actors.get(step.target())::cancel);
            default -> throw new AssertionError(step);
        };
    }

    private Object callOnFlow(Script.Step step, String party) {
        int count = step.target() + 1;
        return switch (step.call()) {
            case TAKE -> done(() -> shared.take(count).collect(value -> trace.add(party, value)));
            case TAKE_SLOWLY -> done(() -> shared.take(count).collect(value -> work(step, party, value)));
            case COLLECT_BRIEFLY ->
                String.valueOf(withTimeoutOrNull(
                        ofMillis(step.during()), () -> done(() -> shared.collect(value -> trace.add(party, value)))));
            case REPLAY_CACHE -> shared.replayCache();
            case AWAIT_STATE -> shared.take(1).stateIn(sharingScope).value();
            case CANCEL_SHARING -> done(sharingScope::cancel);
            case CANCEL_ACTOR -> done(actors.get(step.target())::cancel);
            default -> throw new AssertionError(step);
        };
    }

    private void work(Script.Step step, String party, int value) {
        trace.add(party, value);
        delay(step.during());
    }

    private static String done(Runnable call) {
        call.run();
        return "done";
    }

    private static Object describe(ChannelResult<Integer> result) {
        return switch (result) {
            case ChannelResult.Value<Integer>(Integer value) -> value;
            case ChannelResult.Empty<Integer> _ -> "empty";
            case ChannelResult.Closed<Integer>(Throwable cause) -> cause == null ? "drained" : cause;
        };
    }
}
