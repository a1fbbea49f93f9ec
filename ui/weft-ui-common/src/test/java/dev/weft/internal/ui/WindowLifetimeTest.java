package dev.weft.internal.ui;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.CoroutineScope;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class WindowLifetimeTest {
    private final CoroutineScope scope = CoroutineScope.supervised();
    private final List<Runnable> afterEvent = new ArrayList<>();
    private String window;
    private boolean open;
    private final WindowLifetime lifetime = new WindowLifetime(scope, afterEvent::add, () -> window, () -> open);

    @AfterEach
    void endScope() {
        scope.cancel();
    }

    @Test
    void aWidgetThatHasNotYetBeenShownKeepsItsScope() {
        place(null, false);
        place("main", false);
        endEvent();

        assertThat(scope.isActive()).isTrue();
        assertThat(lifetime.hasClosed()).isFalse();
    }

    @Test
    void aMoveWithinTheWindowKeepsTheScope() {
        place("main", true);
        place(null, false);
        place("main", true);
        endEvent();

        assertThat(scope.isActive()).isTrue();
    }

    @Test
    void aMoveToAnotherWindowCancelsTheScopeOnceTheEventIsOver() {
        place("main", true);
        place("dialog", true);
        assertThat(scope.isActive()).isTrue();

        endEvent();
        assertThat(scope.isActive()).isFalse();
        assertThat(lifetime.hasClosed()).isFalse();
    }

    @Test
    void closingTheWindowCancelsTheScope() {
        place("main", true);
        place("main", false);
        assertThat(lifetime.hasClosed()).isTrue();

        endEvent();
        assertThat(scope.isActive()).isFalse();
    }

    private void place(String newWindow, boolean isOpen) {
        window = newWindow;
        open = isOpen;
        lifetime.placeChanged();
    }

    private void endEvent() {
        afterEvent.forEach(Runnable::run);
    }
}
