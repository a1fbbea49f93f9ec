package dev.weft.flow;

import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.weft.CoroutineContext;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.CoroutineScope;
import dev.weft.Dispatcher;
import dev.weft.Dispatchers;
import dev.weft.Job;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A coroutine whose thread has ended runs no further, not even its {@code finally} blocks. Nobody waits for it. */
@Timeout(30)
class AbandonedCollectorTest {
    @AutoClose
    private final ExecutorService executor = Executors.newSingleThreadExecutor();

    private final Dispatcher bound = Dispatchers.boundTo(executor);

    private final CoroutineContext context = bound.plus(CoroutineExceptionHandler.of((_, _) -> {}));

    /** Lets the coroutines that were launched reach their first wait, and then ends the thread. */
    private void endThread() {
        withContext(bound, () -> {});
        executor.close();
    }

    private void assertSubscriberIsRejected(Flow<Integer> source, Runnable afterSubscribing) {
        var flow = Flow.<Integer>fromPublisher(subscriber -> {
            source.asPublisher(context).subscribe(subscriber);
            afterSubscribing.run();
        });
        assertThatThrownBy(() -> runBlocking(() -> withTimeout(ofSeconds(5), () -> flow.toList())))
                .isInstanceOf(RejectedExecutionException.class);
    }

    @Test
    void aSubscriberLearnsThatThePublisherCouldNotStart() {
        endThread();
        assertSubscriberIsRejected(Flow.of(1), () -> {});
    }

    @Test
    void aSubscriberLearnsThatThePublisherCouldNotGoOn() {
        assumeTrue(Dispatchers.isTuned());
        var state = MutableStateFlow.of(0);
        assertSubscriberIsRejected(state, () -> {
            endThread();
            state.setValue(1);
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aHotFlowLosesTheSubscriber(boolean state) {
        assumeTrue(Dispatchers.isTuned());
        MutableSharedFlow<Integer> flow = state ? MutableStateFlow.of(0) : MutableSharedFlow.create();
        Job collector = CoroutineScope.global().launch(context, () -> flow.collect());
        endThread();
        assertThat(flow.subscriptionCount().value()).isEqualTo(1);
        runBlocking(() -> withTimeout(ofSeconds(5), () -> {
            flow.emit(1);
            collector.join();
            flow.subscriptionCount().first(count -> count == 0);
        }));
        assertThat(flow.tryEmit(2)).isTrue();
    }
}
