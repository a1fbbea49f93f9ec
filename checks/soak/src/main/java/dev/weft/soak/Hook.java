package dev.weft.soak;

import static dev.weft.Coroutines.onCancel;

import dev.weft.Action;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;

/** A slow and careless hook of {@code onCancel}, which checks when and where it runs. */
final class Hook {
    private enum Stage {
        IDLE,
        RUNNING,
        RAN,
        TOO_LATE
    }

    private final AtomicReference<Stage> stage = new AtomicReference<>(Stage.IDLE);
    private final Thread caller = Thread.currentThread();
    private final Round round;
    private final Duration slowness;
    private final Dirt.Kind dirt;

    private Hook(Frame frame) {
        round = frame.round;
        slowness = frame.choices.micros(2_000);
        dirt = frame.choices.pick(Dirt.Kind.class);
    }

    /** Calls {@code onCancel} with the body of the frame. The hook begins with {@code abort}. */
    static void around(Frame frame, Action<?> abort, Action<Exception> body) throws Exception {
        var hook = new Hook(frame);
        try {
            onCancel(() -> hook.run(abort), () -> hook.watch(body));
        } finally {
            Stage last = hook.stage.getAndSet(Stage.TOO_LATE);
            frame.require(last != Stage.RUNNING, "onCancel returned while its hook was running");
            if (last == Stage.RAN) {
                Failures.excuse(frame, Exception.class); // it may have passed for the answer to the hook
            }
        }
    }

    private void watch(Action<Exception> body) throws Exception {
        try {
            body.run();
        } finally {
            round.require(
                    !caller.isInterrupted() || round.mayInterrupt(caller), "the body of onCancel was interrupted");
        }
    }

    private void run(Action<?> abort) throws Exception {
        round.require(stage.compareAndSet(Stage.IDLE, Stage.RUNNING), "a hook ran twice, or after onCancel returned");
        round.require(round.isStormy(), "a hook ran although nothing was cancelled");
        round.require(!Thread.currentThread().equals(caller), "a hook ran on the thread of its body");
        Dirt.requireClean(round);
        abort.run();
        Thread.sleep(slowness);
        Dirt.leave(round, dirt);
        stage.compareAndSet(Stage.RUNNING, Stage.RAN);
    }
}
