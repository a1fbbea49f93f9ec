package dev.weft.flow;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.test.TestCoroutines.backgroundScope;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CoroutineContext;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.CoroutineScope;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class SharingTest extends HotFixture {
    /** Counts from 1, every 10 ms. */
    private final Flow<Integer> source = Flow.flow(out -> {
        log("start");
        try {
            for (int i = 1; true; i++) {
                delay(10);
                out.emit(i);
            }
        } finally {
            log("stop");
        }
    });

    @Test
    void eagerSharingRunsWithNoSubscriber() {
        runTest(() -> {
            SharedFlow<Integer> shared = source.shareIn(backgroundScope(), SharingStarted.EAGERLY, 2);
            delay(35);
            assertThat(shared.take(3).toList()).containsExactly(2, 3, 4);
        });
        assertTrace("start@0 stop@40");
    }

    @Test
    void briefVisitStartsALazyState() {
        runTest(() -> {
            StateFlow<Integer> state = source.stateIn(backgroundScope(), SharingStarted.LAZILY, 0);
            assertThat(state.first()).isZero();
            delay(25);
            assertThat(state.value()).isEqualTo(2);
        });
    }

    @Test
    void sourceOutlastsAShortGapThenStopsAndExpires() {
        runTest(() -> {
            var policy = SharingStarted.whileSubscribed(ofMillis(25), ofMillis(100));
            StateFlow<Integer> state = source.stateIn(backgroundScope(), policy, 0);
            delay(100);
            state.first();
            delay(20);
            state.first();
            delay(124);
            log(state.value());
            delay(2);
            log(state.value());
            log(state.first(value -> value > 0));
        });
        assertTrace("start@100 stop@145 4@244 0@246 start@246 1@256 stop@256");
    }

    @Test
    void restartWaitsForTheLastRunsCleanupAndKeepsTheReplay() {
        runTest(() -> {
            SharedFlow<Integer> shared = source.onCompletion((_, _) -> nonCancellable(() -> delay(50)))
                    .shareIn(backgroundScope(), SharingStarted.whileSubscribed(), 1);
            shared.first();
            delay(1);
            assertThat(shared.take(3).toList()).containsExactly(1, 1, 2);
        });
        assertTrace("start@0 stop@10 start@60 stop@80");
    }

    @Test
    void stopTimeoutRunsFromAVisitDuringTheCleanup() {
        runTest(() -> {
            SharedFlow<Integer> shared = source.onCompletion((_, _) -> nonCancellable(() -> delay(50)))
                    .shareIn(backgroundScope(), SharingStarted.whileSubscribed(ofMillis(25)), 1);
            shared.first();
            delay(65);
            shared.first();
            delay(200);
        });
        assertTrace("start@0 stop@35 start@85 stop@100");
    }

    @Test
    void visitThatHasTimedOutBeforeTheCleanupEndsStartsNothing() {
        runTest(() -> {
            StateFlow<Integer> state = source.onCompletion((_, _) -> nonCancellable(() -> delay(50)))
                    .stateIn(backgroundScope(), SharingStarted.whileSubscribed(ofMillis(15), ofMillis(0)), 0);
            state.first();
            delay(20);
            log(state.first());
            delay(200);
            log(state.value());
        });
        assertTrace("start@0 stop@15 1@20 0@220");
    }

    @Test
    void sharingThatIsCancelledDuringTheCleanupKeepsItsLastValue() {
        runTest(() -> {
            var scope = CoroutineScope.supervised(CoroutineContext.empty());
            StateFlow<Integer> state = source.onCompletion((_, _) -> nonCancellable(() -> delay(50)))
                    .stateIn(scope, SharingStarted.whileSubscribed(ofMillis(15), ofMillis(0)), 0);
            state.first();
            delay(20);
            scope.job().cancelAndJoin();
            log(state.value());
        });
        assertTrace("start@0 stop@15 1@65");
    }

    @Test
    void slowSubscriberHoldsTheSourceBack() {
        runTest(() -> {
            var produced = new AtomicInteger();
            subscribe(
                    "",
                    Flow.range(0, 1000).onEach(produced::set).shareIn(backgroundScope(), SharingStarted.LAZILY),
                    10);
            delay(1);
            assertThat(produced).hasValue(65);
        });
    }

    @Test
    void waitingStateInReturnsWithTheFirstValueAndFollows() {
        runTest(() -> {
            StateFlow<Integer> state = source.stateIn(backgroundScope());
            log(state.value());
            delay(15);
            log(state.value());
        });
        assertTrace("start@0 1@10 2@25 stop@25");
    }

    @Test
    void waitingStateInFailsRatherThanHangs() {
        runTest(() -> {
            List<Throwable> handled = new ArrayList<>();
            var scope = CoroutineScope.create(CoroutineExceptionHandler.of((_, failure) -> handled.add(failure)));
            assertThatThrownBy(() -> Flow.empty().stateIn(scope)).isInstanceOf(NoSuchElementException.class);
            assertThat(scope.isActive()).isTrue();
            var failure = new IOException("source");
            Flow<Object> failing = Flow.flow(_ -> {
                throw failure;
            });
            assertThatThrownBy(() -> failing.stateIn(scope)).cause().isSameAs(failure);
            scope.job().join();
            assertThat(handled).containsExactly(failure);
            assertThatThrownBy(() -> source.stateIn(scope)).isInstanceOf(CancellationException.class);
        });
    }

    @Test
    void badArgumentsAreRefused() {
        assertThatThrownBy(() -> SharingStarted.whileSubscribed(ofMillis(-1))).hasMessageContaining("stopTimeout");
        assertThatThrownBy(() -> SharingStarted.whileSubscribed(ofMillis(0), ofMillis(-1)))
                .hasMessageContaining("replayExpiration");
        assertThatThrownBy(() -> source.shareIn(CoroutineScope.global(), SharingStarted.LAZILY, -1))
                .hasMessageContaining("replay must be at least 0");
    }
}
