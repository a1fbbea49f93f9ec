package dev.weft.streams;

import static dev.weft.test.TestCoroutines.advanceUntilIdle;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.InterruptedIOException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FinalErrorsTest {
    static Stream<Throwable> finalErrors() {
        return Stream.of(new OutOfMemoryError(), new InterruptedIOException(), new CancellationException());
    }

    @ParameterizedTest
    @MethodSource("finalErrors")
    void noOperatorRetriesAnErrorOrAnInterrupt(Throwable failure) {
        var attempts = new AtomicInteger();
        Publisher<Integer> source = subscriber -> {
            attempts.incrementAndGet();
            Publishers.<Integer>error(failure).subscribe(subscriber);
        };
        runTest(() -> {
            Trace<?> withPauses = Trace.of(source.retryBackoff(3, ofMillis(1), ofMillis(1), 0));
            Trace<?> steered = Trace.of(source.retryWhen(errors -> errors.take(3)));
            advanceUntilIdle();
            assertThat(withPauses.error).isSameAs(failure);
            assertThat(steered.error).isSameAs(failure);
        });
        assertThat(attempts).hasValue(2);
    }
}
