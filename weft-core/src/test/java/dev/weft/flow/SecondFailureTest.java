package dev.weft.flow;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.withContext;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CancelledError;
import dev.weft.CoroutineContext;
import dev.weft.CoroutineExceptionHandler;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Flow.Subscriber;
import java.util.concurrent.Flow.Subscription;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** When two things fail as a flow ends, neither hides the other. */
class SecondFailureTest extends ColdFlowFixture {
    private final List<Throwable> handled = new CopyOnWriteArrayList<>();
    private final CoroutineContext handler = CoroutineExceptionHandler.of((_, thrown) -> handled.add(thrown));

    private Flow<Integer> failingInCleanup() {
        return Flow.flow(_ -> {
            try {
                awaitCancellation();
            } catch (CancelledError cancelled) {
                throw cleanupFailure;
            }
        });
    }

    @Test
    void zipKeepsTheCleanupFailureOfTheLeftUnderAnErrorOfTheRight() {
        var error = new AssertionError("right");
        Flow<Integer> right = Flow.flow(_ -> {
            delay(10);
            throw error;
        });
        runTest(() -> {
            assertThatThrownBy(failingInCleanup().zip(right, Integer::sum)::toList)
                    .isSameAs(error);
        });
        assertThat(error.getSuppressed()).containsExactly(cleanupFailure);
    }

    @Test
    void failedUnsubscribingIsReportedIfTheFailureOfTheCollectorKeepsNoOther() {
        var keepsNone = new RuntimeException("keeps none", null, false, false) {};
        Flow<Integer> flow = Flow.fromPublisher(subscriber -> subscriber.onSubscribe(new Subscription() {
            @Override
            public void request(long count) {
                subscriber.onNext(1);
            }

            @Override
            public void cancel() {
                throw cleanupFailure;
            }
        }));
        assertThatThrownBy(() -> withContext(handler, () -> flow.collect(_ -> raise(keepsNone))))
                .isSameAs(keepsNone);
        assertThat(handled).containsExactly(cleanupFailure);
    }

    @Test
    void subscriberThatThrowsAtItsRefusalHidesNoFailureOfTheFlow() {
        var subscription = new AtomicReference<Subscription>();
        runTest(() -> {
            failingInCleanup().asPublisher(handler).subscribe(new Subscriber<>() {
                @Override
                public void onSubscribe(Subscription offered) {
                    subscription.set(offered);
                }

                @Override
                public void onNext(Integer value) {}

                @Override
                public void onError(Throwable refusal) {
                    throw failure;
                }

                @Override
                public void onComplete() {}
            });
            runCurrent();
            subscription.get().request(0);
        });
        assertThat(handled).containsExactly(failure);
        assertThat(failure.getSuppressed()).containsExactly(cleanupFailure);
    }
}
