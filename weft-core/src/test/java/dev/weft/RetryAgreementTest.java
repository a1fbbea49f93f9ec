package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.retry;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Named.named;

import dev.weft.flow.Flow;
import dev.weft.internal.kernel.job.Failures;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.UncheckedIOException;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedByInterruptException;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every retrying method treats errors, interrupts and the last failure alike. */
class RetryAgreementTest extends TracedTest {
    private static final Retry THRICE = Retry.times(3);
    private static final Duration PAUSE = ofMillis(1);

    private final AtomicInteger attempts = new AtomicInteger();

    private static Named<Consumer<Action<?>>> onFlow(String name, UnaryOperator<Flow<Object>> operator) {
        return named(name, body -> operator.apply(Flow.flow(_ -> body.run())).collect());
    }

    static Stream<Named<Consumer<Action<?>>>> methods() {
        return Stream.of(
                named("a block", body -> Failures.runUnchecked(() -> retry(THRICE, body))),
                onFlow("for ever", Flow::retry),
                onFlow("so many times", flow -> flow.retry(3)),
                onFlow("with a condition", flow -> flow.retry(3, _ -> true)),
                onFlow("with a policy", flow -> flow.retry(THRICE)),
                onFlow("retryWhen", flow -> flow.retryWhen((_, retries) -> retries < 3)),
                onFlow("retryBackoff", flow -> flow.retryBackoff(3, PAUSE, PAUSE, 0)),
                onFlow("retryBackoff with a condition", flow -> flow.retryBackoff(3, PAUSE, PAUSE, 0, _ -> true)));
    }

    private int attemptsFor(Consumer<Action<?>> method, Throwable failure) {
        attempts.set(0);
        var _ = catchThrowable(() -> method.accept(() -> {
            if (attempts.incrementAndGet() == 1) {
                if (failure instanceof Error error) {
                    throw error;
                }
                throw (Exception) failure;
            }
        }));
        return attempts.get();
    }

    @ParameterizedTest
    @MethodSource("methods")
    void errorsAndInterruptsAreFinalAndTimeoutsOfClientsAreNot(Consumer<Action<?>> method) {
        assertThat(Stream.of(
                        new OutOfMemoryError(),
                        new CancellationException(),
                        new IOException(new OutcomeUnknownException("no answer", null)),
                        new InterruptedIOException(),
                        new UncheckedIOException(new ClosedByInterruptException()),
                        new IllegalStateException(new InterruptedException())))
                .allSatisfy(failure -> assertThat(attemptsFor(method, failure)).isEqualTo(1));
        assertThat(Stream.of(checked, new SocketTimeoutException(), new InterruptedIOException("timeout")))
                .allSatisfy(failure -> assertThat(attemptsFor(method, failure)).isEqualTo(2));
    }

    @ParameterizedTest
    @MethodSource("methods")
    void interruptedReadOfAPlainThreadIsNotRepeated(Consumer<Action<?>> method) throws IOException {
        try (var out = new PipedOutputStream();
                var in = new PipedInputStream(out)) {
            assertThatThrownBy(() -> method.accept(() -> {
                        attempts.incrementAndGet();
                        Thread.currentThread().interrupt();
                        in.read();
                    }))
                    .hasRootCauseInstanceOf(InterruptedIOException.class);
        }
        assertThat(attempts).hasValue(1);
    }

    @ParameterizedTest
    @MethodSource("methods")
    void timeoutThatEndsAnAttemptCarriesTheLastFailure(Consumer<Action<?>> method) {
        Action<?> login = () -> {
            delay(400);
            throw new IOException("wrong password " + attempts.incrementAndGet());
        };
        runTest(() -> assertCarries("wrong password 2", () -> withTimeout(ofSeconds(1), () -> method.accept(login))));
    }

    @Test
    void timeoutThatEndsAPauseCarriesTheLastFailure() {
        Retry policy = Retry.times(99).backoff(ofMillis(300), ofHours(1));
        Flow<Object> flow = Flow.flow(_ -> raise(checked)).retry(policy);
        runTest(() -> withContext(handler, () -> {
            Action<?> block = () -> retry(policy, () -> raise(checked));
            assertCarries("checked", () -> withTimeout(ofSeconds(1), block));
            assertCarries(
                    "checked",
                    () -> withTimeout(
                            ofSeconds(1),
                            () -> withTimeoutOrNull(
                                    NEVER, () -> async(() -> flow.toList()).await())));
            assertCarries("checked", () -> flow.buffer().timeout(ofSeconds(1)).collect());
            assertCarries(
                    "checked",
                    () -> flow.buffer()
                            .map(value -> value)
                            .timeout(ofSeconds(1))
                            .collect());
            assertThat(withTimeoutOrNull(ofSeconds(1), () -> flow.toList())).isNull();
        }));
        assertThat(handled).isEmpty();
    }

    private static void assertCarries(String message, ThrowingCallable timed) {
        assertThatThrownBy(timed)
                .isInstanceOfSatisfying(
                        TimedOutException.class,
                        timeout -> assertThat(timeout.getSuppressed())
                                .extracting(Throwable::getMessage)
                                .containsExactly(message));
    }

    @Test
    void conditionThatThrowsKeepsTheFailure() {
        assertThatThrownBy(Flow.flow(_ -> raise(first)).retryWhen((_, _) -> raise(second))::collect)
                .isSameAs(second)
                .hasSuppressedException(first);
    }
}
