package dev.weft.conformance;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;

import dev.weft.CancelledError;
import dev.weft.flow.Flow;
import java.util.function.Supplier;

/** Flows that log their cleanups. Most have a twin in {@code KotlinxWatchedFlows}. */
record WatchedFlows(int n, Runnable pause, Supplier<Watch> watches) {
    /** Its cleanup takes no time: kotlinx would put off the handler until after that, and Weft would not. */
    Flow<Integer> channelFlow(boolean fails) {
        return Flow.channelFlow(out -> {
            Watch watch = watches.get();
            out.invokeOnClose(cause -> watch.log("invokeOnClose", cause));
            launch(() -> guarded(watch, false, false, () -> {
                pause.run();
                out.send(-n);
                pause.run();
            }));
            for (int i = 1; i < n; i++) {
                pause.run();
                out.send(i);
            }
            pause.run();
            if (fails) {
                throw new IllegalStateException("body " + n);
            }
        });
    }

    /** Its child outlives the closing of the channel, as a heartbeat would. */
    Flow<Integer> callbackFlow(boolean fails) {
        return Flow.callbackFlow(out -> {
            Watch watch = watches.get();
            launch(() -> guarded(watch, n > 2, false, () -> {
                for (int i = 1; i <= n; i++) {
                    pause.run();
                    out.send(i);
                }
                pause.run();
                out.close(fails ? new IllegalStateException("callback " + n) : null);
                awaitCancellation();
            }));
            out.awaitClose(() -> watch.log("awaitClose", null));
        });
    }

    Flow<Integer> onCompletion(Flow<Integer> upstream) {
        return Unguarded.flow(downstream -> {
            Watch watch = watches.get();
            Unguarded.collect(upstream.onCompletion((cause, _) -> watch.log("onCompletion", cause)), downstream);
        });
    }

    /** A cleanup that fails does so only after a stop or a cancellation, so that it replaces no other failure. */
    Flow<Integer> withFinally(Flow<Integer> upstream, boolean slow, boolean fails) {
        return Flow.flow(out -> guarded(watches.get(), slow, fails, () -> out.emitAll(upstream)));
    }

    /** Its failure rides on whatever else ends the flow, as a suppressed exception. */
    Flow<Integer> failingToClose(Flow<Integer> upstream) {
        return Flow.flow(out -> {
            try (AutoCloseable _ = () -> {
                throw new IllegalStateException("close " + n);
            }) {
                out.emitAll(upstream);
            }
        });
    }

    /** Its closing takes time, and may fail. */
    Flow<Integer> using(Flow<Integer> upstream) {
        return Flow.using(watches::get, _ -> upstream, watch -> {
            delay(watch.log("close", null));
            if (n == 1) {
                throw new IllegalStateException("resource");
            }
        });
    }

    private void guarded(Watch watch, boolean slow, boolean fails, Runnable body) {
        try {
            body.run();
        } catch (RuntimeException | CancelledError cause) {
            boolean onlyCancelled = cause instanceof CancelledError && cause.getSuppressed().length == 0;
            if (cleanUp(watch, slow, cause) && fails && onlyCancelled) {
                throw new IllegalStateException("cleanup " + n);
            }
            throw cause;
        }
        cleanUp(watch, slow, null);
    }

    private boolean cleanUp(Watch watch, boolean slow, Throwable cause) {
        long millis = watch.log("finally", cause);
        if (millis > 0 && slow) {
            nonCancellable(() -> delay(millis));
            watch.log("cleaned up", null);
        }
        return millis > 0;
    }
}
