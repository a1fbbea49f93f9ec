package dev.weft.soak;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.await;
import static dev.weft.Coroutines.awaitAll;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.suspendCancellable;

import dev.weft.Deferred;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Waits for what plain threads supply through futures and callbacks. */
final class BridgeOps {
    private BridgeOps() {}

    static void futures(Frame frame) throws Exception {
        long value = frame.choices.seed();
        frame.scope(inner -> {
            Frame child = inner.relabelled();
            CompletableFuture<Long> inside = currentScope()
                    .future(child.context(inner.choices.pick(Place.class)), () -> {
                        child.run(Frame::pause);
                        return value;
                    });
            Deferred<Long> outside =
                    Deferred.from(CompletableFuture.supplyAsync(() -> value, frame.round.fixtures.outsiders));
            inner.require(await(inside) == value, "a future has the wrong value");
            inner.check();
            inner.require(
                    awaitAll(outside, async(() -> value)).equals(List.of(value, value)), "awaitAll has wrong values");
        });
    }

    /** A value that a callback hands over is received or discarded, even if cancellation comes at the same moment. */
    static void callback(Frame frame) {
        Consumer<TrackedElement> recipient = TrackedElement.recipient(frame);
        IntStream.range(0, frame.choices.between(1, 8)).forEach(number -> {
            TrackedElement tracked = suspendCancellable(continuation -> {
                TrackedElement reply = TrackedElement.of(frame, 0, number);
                Runnable resume =
                        () -> continuation.resume(reply, discarded -> discarded.end(TrackedElement.End.UNDELIVERED));
                if (frame.choices.oneIn(4)) {
                    resume.run();
                } else {
                    frame.round.fixtures.outsiders.execute(resume);
                }
            });
            recipient.accept(tracked);
        });
    }

    /** Runs the task on a new plain thread, which must end before the round does. */
    static CompletableFuture<?> onThread(Frame frame, Thread.Builder builder, Runnable task) {
        Obligations.Obligation end = frame.round.obligations.expect("a plain thread comes back from its wait");
        return CompletableFuture.runAsync(
                        task,
                        work -> builder.start(() -> {
                            work.run();
                            end.settle();
                        }))
                .copy(); // cancelling the original would keep the task from starting
    }
}
