package dev.weft.reactive;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.test.TestCoroutines.backgroundScope;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CancelledError;
import dev.weft.CoroutineContext;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.Start;
import dev.weft.ThrowingConsumer;
import dev.weft.channel.SendChannel;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Subscriber;
import org.reactivestreams.Subscription;

/** The cause with which the body of a publisher closes its channel. */
class ClosingCauseTest {
    private final RuntimeException cause = new IllegalStateException("cause");
    private final RuntimeException failure = new IllegalStateException("failure");
    private final List<Throwable> handled = new CopyOnWriteArrayList<>();
    private final CoroutineContext handler = CoroutineExceptionHandler.of((_, thrown) -> handled.add(thrown));
    private final List<Object> signals = new CopyOnWriteArrayList<>();

    private Subscription subscribeWithoutDemand(ThrowingConsumer<SendChannel<Integer>, ?> body) {
        var subscription = new AtomicReference<Subscription>();
        Reactive.publish(handler, body).subscribe(new Subscriber<>() {
            @Override
            public void onSubscribe(Subscription offered) {
                subscription.set(offered);
            }

            @Override
            public void onNext(Integer value) {
                signals.add(value);
            }

            @Override
            public void onError(Throwable thrown) {
                signals.add(thrown);
            }

            @Override
            public void onComplete() {
                signals.add("complete");
            }
        });
        runCurrent();
        return subscription.get();
    }

    @Test
    void isTheErrorEvenWhileASenderFromOutsideWaits() {
        runTest(() -> subscribeWithoutDemand(out -> {
            backgroundScope().launch(Start.UNDISPATCHED, () -> assertThatThrownBy(() -> out.send(1)));
            out.close(cause);
        }));
        assertThat(signals).containsExactly(cause);
        assertThat(handled).isEmpty();
    }

    @Test
    void isKeptUnderAFailureInTheCleanup() {
        runTest(() -> subscribeWithoutDemand(out -> {
                    out.close(cause);
                    try {
                        awaitCancellation();
                    } catch (CancelledError cancelled) {
                        throw failure;
                    }
                })
                .cancel());
        assertThat(signals).isEmpty();
        assertThat(handled).containsExactly(failure);
        assertThat(failure.getSuppressed()).containsExactly(cause);
    }
}
