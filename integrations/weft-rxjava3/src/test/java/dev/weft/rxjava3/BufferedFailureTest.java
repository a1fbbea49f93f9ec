package dev.weft.rxjava3;

import static dev.weft.Coroutines.withContext;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CoroutineContext;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.flow.Flow;
import io.reactivex.rxjava3.core.Observable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** The failure of an observable that is far ahead of its collector. */
class BufferedFailureTest {
    private final RuntimeException failure = new IllegalStateException("failure");
    private final List<Throwable> handled = new CopyOnWriteArrayList<>();
    private final CoroutineContext handler = CoroutineExceptionHandler.of((_, thrown) -> handled.add(thrown));
    private final Flow<Integer> flow = Rx.asFlow(Observable.range(0, 1000).concatWith(Observable.error(failure)));

    @Test
    void isReportedIfTheCollectorStopsEarly() {
        assertThat(withContext(handler, () -> flow.first())).isZero();
        assertThat(handled).containsExactly(failure);
    }

    @Test
    void isOnlyThrownIfTheCollectorStays() {
        List<Integer> values = new ArrayList<>();
        assertThatThrownBy(() -> withContext(handler, () -> flow.collect(values::add)))
                .isSameAs(failure);
        assertThat(values).hasSize(1000);
        assertThat(handled).isEmpty();
    }
}
