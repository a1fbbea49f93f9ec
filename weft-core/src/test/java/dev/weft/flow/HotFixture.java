package dev.weft.flow;

import static dev.weft.Coroutines.delay;
import static dev.weft.test.TestCoroutines.backgroundScope;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.runCurrent;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.Job;
import dev.weft.Start;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Timeout;

/** A trace in virtual time, and subscribers that write to it. */
@Timeout(30)
abstract class HotFixture {
    private final List<String> trace = new CopyOnWriteArrayList<>();

    void log(Object event) {
        trace.add(event + "@" + currentTime().toMillis());
    }

    void assertTrace(String events) {
        assertThat(String.join(" ", trace)).isEqualTo(events);
    }

    /** Has subscribed on return, and rests for this long after each value. */
    Job subscribe(String name, Flow<?> flow, long restMillis) {
        return backgroundScope()
                .launch(
                        Start.UNDISPATCHED,
                        () -> flow.collect(value -> {
                            log(name + value);
                            if (restMillis > 0) {
                                delay(restMillis);
                            }
                        }));
    }

    static WeakReference<Object> emitWatched(MutableSharedFlow<Object> flow) {
        var element = new Object();
        flow.emit(element);
        runCurrent();
        return new WeakReference<>(element);
    }

    static void assertForgotten(WeakReference<?> element) {
        System.gc();
        assertThat(element.refersTo(null)).as("collected").isTrue();
    }
}
