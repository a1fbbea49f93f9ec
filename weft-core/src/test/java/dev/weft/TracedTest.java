package dev.weft;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.test.TestCoroutines.currentTime;
import static java.time.Duration.ofDays;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;

/** Gives each test a trace to assert, and the children that most scenarios need. */
@SuppressWarnings({"TypeParameterUnusedInFormals", "DoNotCallSuggester"}) // helpers that only throw fit any lambda
abstract class TracedTest {
    /** Whether the build opened {@code java.lang} for this run. */
    static final boolean TUNED = Boolean.getBoolean("weft.test.tuned");

    /** Whether to run at full size. */
    static final boolean STRESS = Boolean.getBoolean("weft.stress");

    /** A time that no test waits out. */
    static final Duration NEVER = ofDays(1);

    final List<String> trace = new CopyOnWriteArrayList<>();
    final List<Throwable> handled = new CopyOnWriteArrayList<>();
    final CoroutineContext handler = CoroutineExceptionHandler.of((job, failure) -> handled.add(failure));
    final RuntimeException first = new IllegalStateException("first");
    final RuntimeException second = new IllegalArgumentException("second");
    final IOException checked = new IOException("checked");

    void log(String event) {
        trace.add(event);
    }

    /** Logs the event with the virtual time, as in "woke at 5 ms". */
    void logTime(String event) {
        log(event + " at " + currentTime().toMillis() + " ms");
    }

    void assertTrace(String... events) {
        assertThat(trace).containsExactly(events);
    }

    /** Launches a child that is already waiting on return, and logs its cancellation. */
    Job launchWaiting(String name) {
        return launch(Start.UNDISPATCHED, () -> waitUntilCancelled(name));
    }

    <T> T waitUntilCancelled(String name) {
        try {
            awaitCancellation();
        } catch (CancelledError cancelled) {
            log(name + " cancelled");
            throw cancelled;
        }
        throw new AssertionError("awaitCancellation returned");
    }

    /** Waits for cancellation, then fails in its cleanup. */
    static <T> T failWhenCancelled(RuntimeException failure) {
        assertThatThrownBy(() -> awaitCancellation()).isInstanceOf(CancelledError.class);
        throw failure;
    }

    static <T, X extends Throwable> T raise(X failure) throws X {
        throw failure;
    }

    /** Blocks in the JDK, without giving back the turn, until the thread is interrupted. */
    static void blockForever() throws InterruptedException {
        new CountDownLatch(1).await();
    }

    /** A call that no interrupt ends. */
    static void awaitUninterruptibly(CountDownLatch latch) {
        boolean interrupted = false;
        while (latch.getCount() > 0) {
            try {
                latch.await();
            } catch (InterruptedException ignored) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    static void spinUntil(BooleanSupplier condition) {
        while (!condition.getAsBoolean()) {
            Thread.onSpinWait();
        }
    }

    /** Runs the body in a coroutine that is cancelled before the body starts. */
    static void inCancelledCoroutine(Action<?> body) {
        runBlocking(() -> launch(Start.ATOMIC, body).cancel());
    }

    /** One dispatcher of each kind that hands out turns to virtual threads. */
    static Stream<Named<Dispatcher>> dispatchers() {
        return Stream.of(
                named("default", Dispatchers.DEFAULT),
                named("io", Dispatchers.IO),
                named("unconfined", Dispatchers.UNCONFINED),
                named("serial", Dispatchers.serial("serial")),
                named("limited", Dispatchers.DEFAULT.limitedParallelism(2)),
                named("executor", Dispatchers.from(task -> Thread.ofVirtual().start(task))));
    }
}
