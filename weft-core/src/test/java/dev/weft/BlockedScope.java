package dev.weft;

import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.TracedTest.NEVER;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;

/** A scope on a thread of its own, which a test cancels once a call in it has blocked. */
final class BlockedScope {
    enum Caller {
        CHILD,
        PLATFORM_THREAD,
        VIRTUAL_THREAD
    }

    enum Cause {
        TIMEOUT,
        CANCEL,
        FAILED_SIBLING
    }

    /** Runs a call and watches it. */
    static final class Probe implements Action<Exception> {
        private static final Pattern SYSTEM_CALL =
                Pattern.compile("(sun\\.nio\\.ch|java\\.io)\\.\\w+\\.(p?read|p?write|accept|receive|poll|wait|lock).*");

        private static final ScopedValue<Probe> RUNNING = ScopedValue.newInstance();

        private final Action<?> call;
        private final CompletableFuture<Thread> thread = new CompletableFuture<>();

        /** Completes as the call does, with whether its thread was interrupted by then. */
        final CompletableFuture<Boolean> ended = new CompletableFuture<>();

        private volatile boolean looping;

        Probe(Action<?> call) {
            this.call = call;
        }

        /** For a call that keeps its thread busy in place of blocking it. */
        static void countAsBlocked() {
            if (RUNNING.isBound()) {
                RUNNING.get().looping = true;
            }
        }

        @Override
        public void run() throws Exception {
            thread.complete(Thread.currentThread());
            try {
                ScopedValue.where(RUNNING, this).call(() -> {
                    call.run();
                    return true;
                });
                ended.complete(Thread.currentThread().isInterrupted());
            } catch (Exception thrown) {
                ended.completeExceptionally(thrown);
                throw thrown;
            }
        }

        void awaitBlocked() throws ExecutionException, InterruptedException {
            Thread caller = thread.get();
            await(() -> ended.isDone() || looping || isParked(caller) || isInSystemCall(caller));
            assertThat(ended).as("the call, which should block").isNotDone();
        }

        /** A call that stays parked has to take the flag off its thread meanwhile, so there it cannot be seen. */
        void awaitInterrupt() throws ExecutionException, InterruptedException {
            Thread caller = thread.get();
            await(() -> ended.isDone() || caller.isInterrupted() || caller.getState() == Thread.State.WAITING);
        }

        private static boolean isParked(Thread caller) {
            return caller.getState() != Thread.State.RUNNABLE;
        }

        private static boolean isInSystemCall(Thread caller) {
            StackTraceElement[] stack = caller.getStackTrace();
            return stack.length > 0
                    && stack[0].isNativeMethod()
                    && SYSTEM_CALL
                            .matcher(stack[0].getClassName() + "." + stack[0].getMethodName())
                            .matches();
        }
    }

    private final Cause cause;
    private final HandClock clock = new HandClock();
    private final CompletableFuture<CoroutineScope> scope = new CompletableFuture<>();
    private final CompletableFuture<Throwable> outcome = new CompletableFuture<>();
    private final RuntimeException siblingsFailure = new IllegalStateException("the sibling fails");
    private volatile boolean leftInterrupted;

    BlockedScope(Caller caller, Cause cause, Action<?> body) {
        this.cause = cause;
        Action<Exception> inScope = () -> {
            scope.complete(currentScope());
            if (caller == Caller.CHILD) {
                launch(body);
            } else {
                body.run();
            }
        };
        Thread.Builder builder = caller == Caller.VIRTUAL_THREAD
                ? Thread.ofVirtual()
                : Thread.ofPlatform().daemon();
        builder.start(() -> {
            try {
                clock.run(() -> withTimeout(NEVER, inScope));
                outcome.complete(new AssertionError("The scope returned normally"));
            } catch (Throwable thrown) {
                leftInterrupted = Thread.currentThread().isInterrupted();
                outcome.complete(thrown);
            }
        });
    }

    /** Polls, as the JDK has no event for a thread that blocks. The test's time limit ends it with an interrupt. */
    @SuppressWarnings("ThreadPriorityCheck")
    static void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            Thread.yield();
        }
    }

    void launchSibling(Action<?> body) throws ExecutionException, InterruptedException {
        scope.get().launch(body);
    }

    /** Returns once the scope is cancelled. */
    void strike() throws ExecutionException, InterruptedException {
        Job job = scope.get().job();
        switch (cause) {
            case TIMEOUT -> clock.advance(NEVER);
            case CANCEL -> job.cancel();
            case FAILED_SIBLING -> launchSibling(() -> TracedTest.raise(siblingsFailure));
        }
        await(job::isCancelled);
    }

    /** Waits for the scope's end. Its cause must come out, with nothing that the cancellation has stirred up. */
    void assertEndsCleanly() throws ExecutionException, InterruptedException {
        Throwable thrown = outcome.get();
        switch (cause) {
            case TIMEOUT -> assertThat(thrown).isInstanceOf(TimedOutException.class);
            case CANCEL -> assertThat(thrown).isInstanceOf(CancellationException.class);
            case FAILED_SIBLING -> assertThat(thrown).isSameAs(siblingsFailure);
        }
        assertThat(thrown.getSuppressed()).isEmpty();
        assertThat(leftInterrupted).as("an interrupt is left on the thread").isFalse();
    }
}
