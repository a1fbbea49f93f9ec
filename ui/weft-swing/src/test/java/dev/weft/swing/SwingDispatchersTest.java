package dev.weft.swing;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.yieldNow;
import static dev.weft.swing.Ui.needsDisplay;
import static dev.weft.swing.Ui.onUi;
import static dev.weft.swing.Ui.settle;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.weft.CompletableJob;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.CoroutineScope;
import dev.weft.Dispatchers;
import dev.weft.Job;
import java.awt.EventQueue;
import java.util.ArrayList;
import java.util.List;
import javax.swing.JDialog;
import javax.swing.JFrame;
import org.junit.jupiter.api.Test;

class SwingDispatchersTest {
    private final List<String> log = new ArrayList<>();

    @Test
    void mainIsSwing() {
        assertThat(Dispatchers.main()).isSameAs(SwingDispatchers.swing());
    }

    @Test
    void aBlockThatNeverWaitsNeedsNoFlag() {
        assertThat(runBlocking(Dispatchers.main(), () -> EventQueue.isDispatchThread()))
                .isTrue();
    }

    @Test
    void aWaitWithoutTheFlagNamesIt() {
        assumeFalse(Ui.TUNED);
        assertThatThrownBy(() -> runBlocking(Dispatchers.main(), () -> delay(1000)))
                .hasMessageContaining("--add-opens java.base/java.lang=ALL-UNNAMED");
    }

    @Test
    void onlyWithContextLeavesTheEventThread() throws Exception {
        onUi(() -> {
            delay(1);
            assertThat(EventQueue.isDispatchThread()).isTrue();
            assertThat(withContext(Dispatchers.DEFAULT, () -> EventQueue.isDispatchThread()))
                    .isFalse();
            assertThat(EventQueue.isDispatchThread()).isTrue();
        });
    }

    @Test
    void aMainScopeOutlivesAFailedChild() throws Exception {
        onUi(() -> {
            var scope = CoroutineScope.main();
            scope.launch(CoroutineExceptionHandler.of((_, failure) -> log.add(failure.getMessage())), () -> {
                        throw new IllegalStateException("broken");
                    })
                    .join();
            assertThat(scope.async(() -> EventQueue.isDispatchThread()).await()).isTrue();
            assertThat(log).containsExactly("broken");
            scope.cancel();
        });
    }

    @Test
    void immediateStartsInPlaceAndAYieldQueues() throws Exception {
        onUi(() -> {
            log.add("A");
            Job job = launch(SwingDispatchers.immediate(), () -> {
                log.add("B");
                yieldNow();
                log.add("D");
            });
            log.add("C");
            job.join();
            assertThat(log).containsExactly("A", "B", "C", "D");
        });
    }

    @Test
    void runBlockingInACoroutineServesTheEventThread() throws Exception {
        onUi(() -> runBlocking(() -> withContext(
                Dispatchers.DEFAULT,
                () -> withContext(Dispatchers.main(), () -> {
                    delay(1);
                    log.add("served");
                }))));
        assertThat(log).containsExactly("served");
    }

    @Test
    void runBlockingOnMainFromAPlainEventMayWait() throws Exception {
        Ui.needsFlag();
        EventQueue.invokeAndWait(() -> runBlocking(Dispatchers.main(), () -> {
            launch(() -> log.add("child"));
            delay(1);
            log.add("on the event thread: " + EventQueue.isDispatchThread());
        }));
        assertThat(log).containsExactly("child", "on the event thread: true");
    }

    @Test
    void othersRunWhileAModalDialogIsOpen() throws Exception {
        needsDisplay();
        onUi(() -> {
            var dialog = new JDialog((JFrame) null, true);
            launch(() -> {
                delay(10);
                log.add("showing: " + dialog.isVisible());
                dialog.dispose();
            });
            dialog.setVisible(true);
            delay(1);
            log.add("closed");
            assertThat(log).containsExactly("showing: true", "closed");
        });
    }

    @Test
    void aModalDialogOpenedUnderAMonitorHarmsNoCoroutine() throws Exception {
        needsDisplay();
        onUi(() -> {
            var dialog = new JDialog((JFrame) null, true);
            var monitor = new Object();
            var closed = CompletableJob.create();
            EventQueue.invokeLater(() -> {
                synchronized (monitor) {
                    dialog.setVisible(true);
                    log.add("still held: " + Thread.holdsLock(monitor));
                }
                closed.complete();
            });
            for (int i = 0; i < 3; i++) {
                delay(1);
                yieldNow();
            }
            log.add("showing: " + dialog.isVisible());
            dialog.dispose();
            closed.join();
            assertThat(log).containsExactly("showing: true", "still held: true");
        });
    }

    @Test
    void aWindowsScopeEndsWithIt() throws Exception {
        needsDisplay();
        onUi(() -> {
            var frame = new JFrame();
            frame.pack();
            Job job = SwingScopes.of(frame).launch(() -> awaitCancellation());
            settle();
            assertThat(job.isActive()).isTrue();
            frame.dispose();
            job.join();
            settle();
            assertThat(job.isCancelled()).isTrue();
            assertThat(frame.getWindowListeners()).isEmpty();
        });
    }
}
