package dev.weft.flow;

import static dev.weft.internal.util.Arguments.nonNegativeNanos;
import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.CompletableJob;
import dev.weft.CoroutineDump;
import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.ThrowingConsumer;
import dev.weft.annotation.Waits;
import dev.weft.internal.kernel.job.Failures;
import java.time.Duration;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A {@code main} that stops cleanly at SIGTERM or Ctrl-C.
 *
 * {@snippet :
 * MainProgram.run(ofSeconds(10), stop -> rows().takeUntil(stop).chunked(100).collect(table::insert));
 * }
 */
public final class MainProgram {
    private static final Duration CLEANUP = Duration.ofSeconds(30);
    private static final Duration REST_OF_MAIN = Duration.ofSeconds(5);

    private final Thread caller = Thread.currentThread();
    private final long graceNanos;
    private final MutableStateFlow<Boolean> stopping = MutableStateFlow.of(false);
    private final CompletableJob overdue = CompletableJob.create();
    private final CountDownLatch ended = new CountDownLatch(1);

    private MainProgram(long graceNanos) {
        this.graceNanos = graceNanos;
    }

    /**
     * Runs the body as a coroutine, and waits for it and its children. The body gets a flow for {@link Flow#takeUntil},
     * which has a value once the JVM is told to stop. If the body has not ended {@code grace} after that, it is cancelled.
     *
     * <p>The JVM waits up to 30 seconds for the cleanup, and up to five for the rest of {@code main}. It then exits with
     * its usual status: 143 for SIGTERM and 130 for Ctrl-C. {@code System.exit} cancels the body at once, and waits up to
     * {@code grace}, as its caller may be one of the coroutines. Other shutdown hooks run meanwhile.
     *
     * @return false if the body was cancelled
     * @throws IllegalArgumentException if {@code grace} is negative
     */
    @Waits
    public static <X extends Exception> boolean run(Duration grace, ThrowingConsumer<Flow<?>, X> body) throws X {
        var main = new MainProgram(nonNegativeNanos(grace, "grace"));
        notNull(body, "body");
        Thread hook = Thread.ofPlatform().name("weft-stop").unstarted(main::stop);
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            return main.runAsChild(body);
        } finally {
            main.ended.countDown();
            try {
                Runtime.getRuntime().removeShutdownHook(hook);
            } catch (IllegalStateException running) {
                // The hook now waits for the rest of main.
            }
        }
    }

    /** A child has a virtual thread, where cancellation also ends a read from a socket. */
    @SuppressWarnings({"unchecked", "ReferenceEquality"}) // the body has thrown it
    private <X extends Exception> boolean runAsChild(ThrowingConsumer<Flow<?>, X> body) throws X {
        var own = new AtomicReference<@Nullable Exception>();
        try {
            Job job = Coroutines.coroutineScope(() -> {
                Job child = Coroutines.launch(() -> {
                    try {
                        body.accept(stopping.filter(stop -> stop).take(1));
                    } catch (Exception thrown) {
                        own.set(thrown);
                        throw thrown;
                    }
                });
                overdue.invokeOnCompletion(_ -> child.cancelBecause("the JVM is stopping"));
                return child;
            });
            return !job.isCancelled();
        } catch (CompletionException wrapped) {
            if (Failures.original(wrapped) instanceof Exception failure && failure == own.get()) {
                throw (X) failure;
            }
            throw wrapped;
        }
    }

    private void stop() {
        try {
            if (isBySignal()) {
                stopping.setValue(true);
                if (!ended.await(graceNanos, TimeUnit.NANOSECONDS) && !cancelAndAwait(CLEANUP.toNanos())) {
                    System.err.println("The program is still cleaning up, but exits now.\n" + CoroutineDump.all());
                    return;
                }
                awaitRestOfMain();
            } else {
                cancelAndAwait(graceNanos);
            }
        } catch (InterruptedException impatient) {
            Thread.currentThread().interrupt();
        }
    }

    /** The JDK runs the hooks from a thread that is named after the signal. */
    private static boolean isBySignal() {
        return Thread.getAllStackTraces().keySet().stream()
                .anyMatch(thread -> thread.getName().matches("SIG\\w+ handler"));
    }

    private boolean cancelAndAwait(long nanos) throws InterruptedException {
        overdue.complete();
        return ended.await(nanos, TimeUnit.NANOSECONDS);
    }

    /** So that a failure gets printed. A caller of {@code System.exit} is never going to end. */
    private void awaitRestOfMain() throws InterruptedException {
        long began = System.nanoTime();
        boolean done = false;
        while (!done && System.nanoTime() - began < REST_OF_MAIN.toNanos()) {
            done = caller.join(Duration.ofMillis(20))
                    || Stream.of(caller.getStackTrace())
                            .anyMatch(frame -> frame.getClassName().equals("java.lang.Shutdown"));
        }
    }
}
