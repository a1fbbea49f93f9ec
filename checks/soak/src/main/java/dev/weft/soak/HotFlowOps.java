package dev.weft.soak;

import static dev.weft.Coroutines.currentContext;

import dev.weft.CompletableDeferred;
import dev.weft.CoroutineScope;
import dev.weft.flow.MutableSharedFlow;
import dev.weft.flow.MutableStateFlow;
import dev.weft.flow.SharedFlow;
import dev.weft.flow.SharingStarted;
import dev.weft.flow.StateFlow;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Hot flows whose subscribers wait for the very last value, so that no later one can make up for a lost wake-up. */
final class HotFlowOps {
    private static final List<SharingStarted> POLICIES = List.of(
            SharingStarted.EAGERLY,
            SharingStarted.LAZILY,
            SharingStarted.whileSubscribed(),
            SharingStarted.whileSubscribed(Duration.ofMillis(1), Duration.ZERO));

    private record Event(int emitter, int number) {}

    private HotFlowOps() {}

    static void state(Frame frame) throws Exception {
        int writers = frame.choices.between(1, 3);
        int count = frame.choices.between(1, 20);
        MutableStateFlow<Integer> state = MutableStateFlow.of(0);
        frame.scope(inner -> {
            subscribe(inner, watcher -> {
                var latest = new AtomicInteger(-1);
                state.first(value -> {
                    watcher.require(latest.getAndSet(value) < value, "a state went back, or was repeated");
                    watcher.pause();
                    return value == writers * count;
                });
            });
            for (int i = 0; i < writers; i++) {
                inner.spawn(writer -> {
                    for (int n = 0; n < count; n++) {
                        state.update(value -> value + 1);
                        writer.pause();
                    }
                });
            }
        });
        frame.require(state.subscriptionCount().value() == 0, "a state counts a subscriber that has left");
    }

    static void shared(Frame frame) throws Exception {
        int emitters = frame.choices.between(1, 3);
        int count = frame.choices.between(1, 15);
        MutableSharedFlow<Event> events =
                MutableSharedFlow.create(frame.choices.between(0, 2), frame.choices.between(0, 2));
        frame.scope(inner -> {
            for (int i = inner.choices.between(1, 3); i > 0; i--) {
                CompletableDeferred<Boolean> subscribed = CompletableDeferred.create();
                inner.spawnExposed(subscriber -> {
                            int[] next = new int[emitters];
                            events.onSubscription(_ -> subscribed.complete(true))
                                    .take((long) emitters * count)
                                    .collect(event -> {
                                        subscriber.require(
                                                event.number() == next[event.emitter()]++,
                                                "a shared flow lost, repeated or reordered a value");
                                        subscriber.pause();
                                    });
                        })
                        .invokeOnCompletion(_ -> subscribed.complete(false));
                subscribed.await();
            }
            IntStream.range(0, emitters)
                    .forEach(id -> inner.spawn(emitter -> {
                        for (int number = 0; number < count; number++) {
                            events.emit(new Event(id, number));
                            emitter.pause();
                        }
                    }));
        });
        frame.require(events.subscriptionCount().value() == 0, "a shared flow counts a subscriber that has left");
    }

    static void shareIn(Frame frame) throws Exception {
        int count = frame.choices.between(1, 15);
        SharingStarted policy = frame.choices.pick(POLICIES);
        boolean runsOnce = policy.equals(SharingStarted.EAGERLY) || policy.equals(SharingStarted.LAZILY);
        try (var owner = CoroutineScope.create(currentContext())) {
            SharedFlow<Integer> shared =
                    FlowOps.numbers(frame.detached(), count, false).shareIn(owner, policy, count);
            frame.scope(inner -> subscribe(inner, subscriber -> {
                List<Integer> got = shared.takeWhile(value -> value < count - 1).toList();
                subscriber.require(
                        !runsOnce
                                || got.equals(
                                        IntStream.range(0, count - 1).boxed().toList()),
                        "shareIn lost, repeated or reordered a value");
            }));
        }
    }

    static void stateIn(Frame frame) throws Exception {
        int count = frame.choices.between(1, 15);
        try (var owner = CoroutineScope.create(currentContext())) {
            StateFlow<Integer> state =
                    FlowOps.numbers(frame.detached(), count, false).stateIn(owner, frame.choices.pick(POLICIES), -1);
            frame.scope(inner -> subscribe(inner, _ -> state.first(value -> value == count - 1)));
        }
    }

    private static void subscribe(Frame frame, Frame.Body subscriber) {
        for (int i = frame.choices.between(1, 3); i > 0; i--) {
            frame.spawnExposed(subscriber);
            frame.pause();
        }
    }
}
