package dev.weft.internal.ui;

import static dev.weft.Coroutines.runBlocking;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.flow.Flow;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A listener that cannot be removed. */
class FailedUndoTest {
    private final ToyDispatcher dispatcher = new ToyDispatcher();
    private final Widgets widgets = new Widgets(dispatcher);
    private final RuntimeException inUndo = new IllegalStateException("undo");
    private final Flow<String> events = widgets.events(listener -> {
        listener.accept("event");
        return () -> {
            throw inUndo;
        };
    });

    @AfterEach
    void endThread() {
        dispatcher.thread.shutdown();
    }

    @Test
    void doesNotHideTheFailureOfTheCollector() {
        var failure = new IllegalStateException("collector");
        assertThatThrownBy(() -> runBlocking(() -> events.collect(_ -> {
                    throw failure;
                })))
                .isSameAs(failure);
        assertThat(failure.getSuppressed()).containsExactly(inUndo);
    }

    @Test
    void failsACollectorThatStopsEarly() {
        assertThatThrownBy(() -> runBlocking(() -> events.first())).isSameAs(inUndo);
    }
}
