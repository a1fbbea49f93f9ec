package dev.weft.swing;

import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.yieldNow;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.weft.Action;
import dev.weft.Job;
import java.awt.GraphicsEnvironment;

/** What the tests need of the event thread. */
final class Ui {
    static final boolean TUNED = Boolean.getBoolean("weft.test.tuned");

    private Ui() {}

    static void needsFlag() {
        assumeTrue(TUNED, "Waiting on the event thread needs the flag");
    }

    static void needsDisplay() {
        if (GraphicsEnvironment.isHeadless()) {
            System.out.println("Skipping a test that opens a window: there is no display. Use xvfb-run -a mvn verify");
        }
        assumeFalse(GraphicsEnvironment.isHeadless(), "There is no display");
    }

    /** Runs the body on the event thread, and then cancels what it launched. */
    static void onUi(Action<Exception> body) throws Exception {
        needsFlag();
        runBlocking(SwingDispatchers.swing(), () -> {
            body.run();
            currentScope().job().children().forEach(Job::cancel);
        });
    }

    /** Lets the queued turns run, and those that they lead to. */
    static void settle() {
        for (int i = 0; i < 20; i++) {
            yieldNow();
        }
    }
}
