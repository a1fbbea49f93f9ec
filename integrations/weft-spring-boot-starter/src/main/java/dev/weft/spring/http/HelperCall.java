package dev.weft.spring.http;

import dev.weft.Action;
import dev.weft.ContextPropagator;
import dev.weft.CoroutineContext;
import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.Task;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * One blocking call that would ignore its caller's interrupt. A helper coroutine makes it on a virtual thread, while the
 * caller blocks in a wait that an interrupt does end.
 *
 * <p>It answers the interrupt, and not the cancellation behind it. So {@code uninterrupted}, {@code onCancel} and a
 * timeout's result treat it as any other blocking call. The helper has always ended when the call returns.
 */
final class HelperCall {
    @SuppressWarnings("UnnecessaryLambda") // it is known by its identity
    private static final Runnable END = () -> {};

    private final BlockingQueue<Runnable> forCaller = new LinkedBlockingQueue<>();
    private final CoroutineContext context;
    private final Runnable abort;
    private boolean interrupted;

    /** An interrupt of the caller interrupts the helper, and then runs {@code abort}. */
    HelperCall(CoroutineContext context, Runnable abort) {
        this.context = context;
        this.abort = abort;
    }

    /** For a call that runs none of the application's code, and so needs none of the caller's context. */
    static HelperCall plain(Runnable abort) {
        return new HelperCall(ContextPropagator.none(), abort);
    }

    /** Returns what the call returned, even if it was interrupted. The caller's interrupt flag stays set. */
    <T extends @Nullable Object> T run(Task<T, IOException> call) throws IOException {
        var outcome = new FutureTask<T>(call::call);
        Job helper = CoroutineScope.global().launch(context, Start.ATOMIC, outcome::run);
        helper.invokeOnCompletion(failure -> {
            outcome.cancel(false); // it has not run if its context could not be set up
            forCaller.add(END);
        });
        try {
            serve(helper);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
        if (interrupted && outcome.state() == FutureTask.State.FAILED && outcome.exceptionNow() instanceof Exception) {
            throw interruption(outcome.exceptionNow());
        }
        return resultOf(outcome);
    }

    boolean wasInterrupted() {
        return interrupted;
    }

    /** Called by the helper, for code that needs the caller's thread, with its transaction and its thread-locals. */
    void onCallersThread(Action<IOException> action) throws IOException {
        var outcome = new FutureTask<Boolean>(() -> {
            action.run();
            return true;
        });
        var ended = new Semaphore(0);
        forCaller.add(() -> {
            outcome.run();
            ended.release();
        });
        ended.acquireUninterruptibly();
        resultOf(outcome);
    }

    static InterruptedIOException interruption(@Nullable Throwable effect) {
        var interruption = new InterruptedIOException("The HTTP call was interrupted");
        interruption.initCause(effect);
        return interruption;
    }

    @SuppressWarnings("ReferenceEquality")
    private void serve(Job helper) {
        for (Runnable next = null; next != END; ) {
            try {
                next = forCaller.take();
                runKeepingInterrupt(next);
            } catch (InterruptedException _) {
                interrupted = true;
                helper.cancel();
                abort.run();
            }
        }
    }

    /** The helper may hand work back just as the interrupt comes, and that work must not block. */
    private void runKeepingInterrupt(Runnable work) {
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        work.run();
    }

    private static <T extends @Nullable Object> T resultOf(FutureTask<T> outcome) throws IOException {
        if (outcome.state() == FutureTask.State.FAILED) {
            if (outcome.exceptionNow() instanceof IOException failure) {
                throw failure;
            }
            ReflectionUtils.rethrowRuntimeException(outcome.exceptionNow());
        }
        return outcome.resultNow();
    }
}
