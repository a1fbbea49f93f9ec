package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.retry;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.timeLeft;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weft.flow.Flow;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class RetryTest {
    private final List<Long> attempts = new ArrayList<>();

    private String failUntil(int attempt) throws IOException {
        attempts.add(currentTime().toMillis());
        if (attempts.size() < attempt) {
            throw new IOException("attempt " + attempts.size());
        }
        return "done";
    }

    @Test
    void pausesDoubleUpToTheLimit() throws IOException {
        runTest(() -> {
            Retry policy = Retry.times(4).backoff(ofMillis(10), ofMillis(25));
            assertThat(retry(policy, () -> failUntil(5))).isEqualTo("done");
            assertThat(attempts).containsExactly(0L, 10L, 30L, 55L, 80L);
        });
    }

    @Test
    void theLastFailureIsThrownAsItIs() {
        runTest(() -> {
            assertThatThrownBy(() -> retry(Retry.times(2), () -> failUntil(9)))
                    .isInstanceOf(IOException.class)
                    .hasMessage("attempt 3");
            assertThatThrownBy(() -> retry(Retry.times(0), () -> failUntil(9))).hasMessage("attempt 4");
        });
    }

    @Test
    void jitterShortensPausesWhereverItStandsInThePolicy() throws IOException {
        runTest(() -> {
            retry(Retry.times(50).jitter(0.5).backoff(ofSeconds(1), ofSeconds(1)), () -> failUntil(51));
            var pauses = IntStream.range(0, 50)
                    .mapToObj(i -> attempts.get(i + 1) - attempts.get(i))
                    .toList();
            assertThat(pauses)
                    .allMatch(pause -> pause >= 499 && pause <= 1000)
                    .anyMatch(pause -> pause < 750)
                    .anyMatch(pause -> pause > 750);
        });
    }

    @Test
    void everyConditionMustHoldAndOneThatThrowsKeepsTheFailure() {
        runTest(() -> {
            Retry policy = Retry.times(9)
                    .when(e -> !"attempt 2".equals(e.getMessage()))
                    .when(IOException.class::isInstance);
            assertThatThrownBy(() -> retry(policy, () -> failUntil(9))).hasMessage("attempt 2");
            Retry broken = Retry.times(9).when(_ -> {
                throw new IllegalStateException("condition");
            });
            assertThatThrownBy(() -> retry(broken, () -> failUntil(9)))
                    .hasMessage("condition")
                    .hasSuppressedException(new IOException("attempt 3"));
        });
    }

    @Test
    void aChildsFailureAndAnInnerTimeoutFailOnlyTheirAttempt() {
        runTest(() -> {
            Retry policy = Retry.times(2).when(e -> e instanceof IOException || e instanceof TimedOutException);
            retry(policy, () -> {
                assertThat(timeLeft()).isEmpty();
                async(() -> failUntil(2)).await();
                withTimeout(ofMillis(5), () -> delay(attempts.size() == 2 ? 10 : 1));
            });
            assertThat(attempts).containsExactly(0L, 0L, 5L);
        });
    }

    @Test
    void cancellationEndsThePause() {
        runTest(() -> {
            Retry policy = Retry.times(9).backoff(ofHours(1), ofHours(1));
            assertThatThrownBy(() -> withTimeout(ofMillis(5), () -> retry(policy, () -> failUntil(9))))
                    .isInstanceOf(TimedOutException.class);
            assertThat(currentTime()).isEqualTo(ofMillis(5));
            assertThat(attempts).hasSize(1);
        });
    }

    @Test
    void aResultThatCancellationJustMissedIsKept() {
        runTest(() -> {
            var kept = new AtomicReference<String>();
            launch(() -> {
                        Job own = currentJob();
                        kept.set(retry(Retry.times(1), () -> {
                            own.cancel();
                            return "connection";
                        }));
                    })
                    .join();
            assertThat(kept).hasValue("connection");
        });
    }

    @Test
    void whatTheInterruptCausedIsNeitherRetriedNorShownToTheCondition() {
        var calls = new AtomicInteger();
        var begun = new CountDownLatch(1);
        runBlocking(Dispatchers.IO, () -> {
            Job job = launch(() -> retry(Retry.times(9).when(_ -> calls.incrementAndGet() > 0), () -> {
                calls.incrementAndGet();
                begun.countDown();
                try {
                    new CountDownLatch(1).await();
                } catch (InterruptedException e) {
                    throw new IOException(e);
                }
            }));
            try {
                begun.await();
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
            job.cancelAndJoin();
            assertThat(job.state()).isEqualTo(Job.State.CANCELLED);
        });
        assertThat(calls).hasValue(1);
    }

    @Test
    void cancellationsInterruptsAndErrorsAreFinalButASocketTimeoutIsNot() {
        assertThat(attemptsFor(new CancellationException())).isEqualTo(1);
        assertThat(attemptsFor(new InterruptedException())).isEqualTo(1);
        assertThat(attemptsFor(new IllegalStateException(new InterruptedException())))
                .isEqualTo(1);
        assertThat(attemptsFor(new CancelledError("stop"))).isEqualTo(1);
        assertThat(attemptsFor(new AssertionError())).isEqualTo(1);
        assertThat(attemptsFor(new SocketTimeoutException())).isEqualTo(3);
    }

    /** A body and a flow on a plain thread must agree. */
    private static int attemptsFor(Throwable thrown) {
        var count = new AtomicInteger();
        Action<Exception> body = () -> {
            count.incrementAndGet();
            if (thrown instanceof Exception exception) {
                throw exception;
            }
            throw (Error) thrown;
        };
        assertThat(catchThrowable(() -> retry(Retry.times(2), body))).isSameAs(thrown);
        int ofBody = count.getAndSet(0);
        assertThat(catchThrowable(Flow.flow(_ -> body.run()).retry(Retry.times(2))::collect))
                .isNotNull();
        assertThat(count).hasValue(ofBody);
        return ofBody;
    }

    @Test
    void aFlowFollowsThePolicyForItsOwnFailuresOnly() {
        runTest(() -> {
            var flow = Flow.<String>flow(out -> out.emit(failUntil(3)))
                    .retry(Retry.times(5).backoff(ofMillis(10), ofSeconds(1)));
            assertThatThrownBy(() -> flow.collect(value -> {
                        throw new IllegalStateException(value);
                    }))
                    .hasMessage("done");
            assertThat(attempts).containsExactly(0L, 10L, 30L);
        });
    }

    @Test
    void aBadPolicyIsRefusedByName() {
        assertThatThrownBy(() -> Retry.times(-1)).hasMessageContaining("times");
        assertThatThrownBy(() -> Retry.times(1).backoff(Duration.ZERO, ofSeconds(1)))
                .hasMessageContaining("firstDelay");
        assertThatThrownBy(() -> Retry.times(1).backoff(ofSeconds(2), ofSeconds(1)))
                .hasMessageContaining("maxDelay");
        assertThatThrownBy(() -> Retry.times(1).jitter(Double.NaN)).hasMessageContaining("jitter");
        assertThatThrownBy(() -> Retry.times(1).when(null)).hasMessageContaining("condition");
        assertThatThrownBy(() -> retry(null, () -> 1)).hasMessageContaining("policy");
    }
}
