package dev.weft.soak;

import static dev.weft.Coroutines.onCancel;

import dev.weft.Action;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/** Timed blocks that call {@code onCancel}. */
final class TimedHookOps {
    private static final int MOST_QUICK_CALLS = 400;

    /** One call of {@code onCancel}, which checks that a hook runs only with its body, and before the call ends. */
    private static final class HookedCall {
        final CompletableFuture<Boolean> hookBegun = new CompletableFuture<>();

        private final TimedCall call;
        private volatile boolean bodyBegun;
        private volatile boolean hookEnded;
        private volatile boolean returned;

        HookedCall(TimedCall call) {
            this.call = call;
        }

        void run(Duration hookTakes, Action<Exception> body) throws Exception {
            try {
                onCancel(() -> hook(hookTakes), () -> {
                    bodyBegun = true;
                    body.run();
                });
            } finally {
                returned = true;
                if (hookBegun.isDone()) {
                    call.require(bodyBegun, "the hook ran, but its body never did");
                    call.require(hookEnded, "onCancel returned while its hook was running");
                }
            }
        }

        private void hook(Duration takes) {
            call.require(hookBegun.complete(true), "the hook ran twice");
            call.require(!returned, "the hook ran after onCancel had returned");
            Work.compute(takes);
            hookEnded = true;
        }
    }

    private TimedHookOps() {}

    /** Many quick calls make it likely that the timeout expires just as one begins. Only its hook ends the last. */
    static void hook(TimedCall call) throws Exception {
        int quickCalls = call.choices.between(0, MOST_QUICK_CALLS);
        Duration hookTakes = call.choices.micros(100);
        Boolean result = call.run(() -> {
            for (int i = 0; i < quickCalls; i++) {
                new HookedCall(call).run(hookTakes, () -> {});
            }
            var last = new HookedCall(call);
            last.run(hookTakes, last.hookBegun::join);
            return true;
        });
        call.require(result == null, "the caller was given the result of a body that its hook had ended");
    }

    static void result(TimedCall call) throws Exception {
        Work work = call.choices.pick(Work.COMPUTING);
        Duration hookTakes = call.choices.micros(100);
        var hooked = new HookedCall(call);
        var done = new AtomicBoolean();
        call.run(() -> {
            hooked.run(hookTakes, () -> {
                work.perform(call);
                done.set(true);
            });
            return true;
        });
        call.requireResultExactlyIf(done.get() && !hooked.hookBegun.isDone(), "the body ended and no hook ran");
    }
}
