package dev.weft.test;

import static dev.weft.Coroutines.await;
import static dev.weft.test.TestCoroutines.backgroundScope;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.channel.ReceiveChannel;
import dev.weft.flow.Flow;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;

/** A failure in the background scope that is kept for somebody to ask fails the test if nobody did. */
class BackgroundFailureTest {
    private final RuntimeException failure = new IllegalStateException("failure");
    private final Callable<Integer> failing = () -> {
        throw failure;
    };

    private ReceiveChannel<Integer> failingProducer() {
        return Flow.of(1).map(_ -> failing.call()).produceIn(backgroundScope());
    }

    @Test
    void anAsyncThatNobodyAwaitsFailsTheTest() {
        assertThatThrownBy(() -> runTest(() -> backgroundScope().async(failing).join()))
                .isSameAs(failure);
    }

    @Test
    void aProducerThatNobodyReceivesFromFailsTheTest() {
        assertThatThrownBy(() -> runTest(() -> {
                    failingProducer();
                    runCurrent();
                }))
                .isSameAs(failure);
    }

    @Test
    void aFailureThatTheTestHasSeenIsItsOwnBusiness() {
        runTest(() -> {
            assertThatThrownBy(backgroundScope().async(failing)::await).isSameAs(failure);
            assertThatThrownBy(() -> await(backgroundScope().future(failing))).isSameAs(failure);
            assertThatThrownBy(failingProducer()::receive).isSameAs(failure);
        });
    }
}
