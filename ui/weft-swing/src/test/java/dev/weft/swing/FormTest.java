package dev.weft.swing;

import static dev.weft.swing.SwingBindings.*;
import static dev.weft.swing.SwingEvents.*;
import static org.assertj.core.api.Assertions.*;

import dev.weft.*;
import dev.weft.flow.*;
import java.awt.EventQueue;
import java.util.*;
import java.util.List;
import java.util.concurrent.*;
import java.util.function.*;
import java.util.stream.*;
import org.junit.jupiter.api.*;
import org.junit.jupiter.params.*;
import org.junit.jupiter.params.provider.*;

/** Drives widgets from outside the UI thread, one event at a time, so that a test also runs without the flag. */
abstract class FormTest {
    final List<Throwable> failures = new CopyOnWriteArrayList<>();
    final CoroutineScope scope =
            CoroutineScope.supervised(CoroutineExceptionHandler.of((_, failure) -> failures.add(failure)));

    @AfterEach
    void nothingFailed() {
        scope.close();
        assertThat(failures).isEmpty();
    }

    /** Runs the step as an event, and then the events that it leads to. */
    static void ui(Action<?> step) throws Exception {
        event(step);
        for (int round = 0; round < 8; round++) {
            event(() -> {});
        }
    }

    /** Waits until the assertion holds. Without the flag, a state reaches its widget by way of another thread. */
    static void eventually(Action<?> assertion) throws Exception {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(15);
        while (true) {
            try {
                ui(assertion);
                return;
            } catch (AssertionError notYet) {
                if (System.nanoTime() - deadline > 0) {
                    throw notYet;
                }
            }
        }
    }

    private static void event(Action<?> step) throws Exception {
        var task = new FutureTask<>(() -> {
            step.run();
            return true;
        });
        EventQueue.invokeLater(task);
        try {
            task.get();
        } catch (ExecutionException failed) {
            if (failed.getCause() instanceof AssertionError assertion) {
                throw assertion;
            }
            throw failed;
        }
    }
}
