package dev.weft.soak;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.nonCancellable;

import dev.weft.CoroutineContext;
import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.Start;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/** Shuts down scopes of their own. No strike reaches those, so the outcome is the same in every round. */
final class ShutdownOps {
    private ShutdownOps() {}

    /** All that was let in gets done, whether it came from inside or, just in time, from another thread. */
    static void graceful(Frame frame) {
        var scope = CoroutineScope.supervised();
        var relayEnded = new AtomicBoolean();
        relay(frame.round, frame.choices.fork(), scope, relayEnded);
        var outsiderBegan = new AtomicBoolean();
        var outsiderEnded = new AtomicBoolean();
        Duration work = frame.choices.micros(500);
        var launched = CompletableFuture.supplyAsync(
                () -> scope.launch(() -> {
                    outsiderBegan.set(true);
                    delay(work);
                    outsiderEnded.set(true);
                }),
                frame.round.fixtures.outsiders);
        frame.require(scope.shutdown(SharedFixtures.NEVER, SharedFixtures.NEVER), "shutdown gave up with time left");
        frame.require(relayEnded.get(), "shutdown cut short what was launched from inside");
        frame.require(outsiderBegan.get() == outsiderEnded.get(), "shutdown cut short what it had let in");
        frame.require(scope.launch(() -> {}).isCancelled(), "a scope took work after its shutdown");
        Obligations.Obligation end = frame.round.obligations.expect("a job that came during a shutdown ends");
        var _ = launched.thenAccept(job -> job.invokeOnCompletion(_ -> end.settle()));
    }

    /** The grace runs out, and the time for the cleanup may. */
    static void forced(Frame frame) {
        try (var scope = CoroutineScope.create()) {
            Duration cleanup = frame.choices.micros(2_000);
            Job endless = scope.launch(place(frame.round, frame.choices), Start.ATOMIC, () -> {
                try {
                    awaitCancellation();
                } finally {
                    nonCancellable(() -> delay(cleanup));
                }
            });
            boolean patient = frame.choices.oneIn(2);
            boolean ended = scope.shutdown(
                    frame.choices.micros(2_000), patient ? SharedFixtures.NEVER : frame.choices.micros(2_000));
            frame.require(endless.isCancelled(), "shutdown did not cancel what outlasted the grace");
            frame.require(ended ? endless.isCompleted() : !patient, "shutdown gave the wrong answer");
        }
    }

    /** Each coroutine launches the next and ends. */
    private static void relay(Round round, Choices choices, CoroutineScope scope, AtomicBoolean ended) {
        scope.launch(place(round, choices), () -> {
            round.advance();
            if (choices.oneIn(8)) {
                ended.set(true);
            } else {
                relay(round, choices, scope, ended);
            }
        });
    }

    private static CoroutineContext place(Round round, Choices choices) {
        return round.places.context(choices.pick(Place.class));
    }
}
