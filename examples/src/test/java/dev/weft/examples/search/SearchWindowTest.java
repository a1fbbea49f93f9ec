package dev.weft.examples.search;

import static java.awt.event.KeyEvent.VK_BACK_SPACE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.awt.EventQueue;
import java.awt.Robot;
import java.awt.event.InputEvent;
import java.awt.event.KeyEvent;
import java.awt.event.WindowEvent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import javax.swing.plaf.basic.BasicHTML;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SearchWindowTest {
    @TempDir
    Path root;

    private SearchWindow window;
    private Robot robot;

    @BeforeEach
    void open() throws Exception {
        SearchCommand.displayProblem().ifPresent(problem -> {
            System.err.println("Skipping a test of the search window: " + problem);
            abort(problem);
        });
        robot = new Robot();
        window = onEventThread(() -> SearchWindow.open(root));
    }

    @AfterEach
    void close() {
        if (window != null) {
            EventQueue.invokeLater(window.frame::dispose);
        }
    }

    @Test
    void resultsFollowTheKeys() throws Exception {
        Files.writeString(root.resolve("a.txt"), "warp\nweft\nweave\n");
        clickQuery();

        "wef".chars().map(KeyEvent::getExtendedKeyCodeForChar).forEach(this::press);
        awaitLines("weft");
        press(VK_BACK_SPACE);
        awaitLines("weft", "weave");
        press(VK_BACK_SPACE);
        press(VK_BACK_SPACE);
        awaitLines();
    }

    @Test
    void statusAndErrorsAreNeverHtml() throws Exception {
        var markup = "<html><b>name";
        await(() -> !window.status.getText().isEmpty());
        window.model.setStatus(markup);
        window.model.setError(markup);

        for (var label : List.of(window.status, window.error)) {
            await(() -> label.isShowing() && markup.equals(label.getText()));
            assertThat(onEventThread(() -> label.getClientProperty(BasicHTML.propertyKey)))
                    .isNull();
        }
    }

    @Test
    void closingEndsEveryCoroutine() throws Exception {
        EventQueue.invokeLater(
                () -> window.frame.dispatchEvent(new WindowEvent(window.frame, WindowEvent.WINDOW_CLOSING)));

        window.scope.job().join();
        assertThat(window.scope.job().isCancelled()).isTrue();
    }

    private void clickQuery() throws Exception {
        robot.waitForIdle();
        var corner = onEventThread(window.query::getLocationOnScreen);
        robot.mouseMove(corner.x + 100, corner.y + 10);
        robot.mousePress(InputEvent.BUTTON1_DOWN_MASK);
        robot.mouseRelease(InputEvent.BUTTON1_DOWN_MASK);
        await(window.query::isFocusOwner);
    }

    private void press(int key) {
        robot.keyPress(key);
        robot.keyRelease(key);
    }

    private void awaitLines(String... lines) throws Exception {
        await(() -> !window.progress.isVisible()
                && Collections.list(window.matches.elements()).stream()
                        .map(Match::text)
                        .toList()
                        .equals(List.of(lines)));
    }

    /** Asks after each round of events, until the test's time limit. */
    private void await(Callable<Boolean> condition) throws Exception {
        while (!onEventThread(condition)) {
            robot.waitForIdle();
        }
    }

    private static <T> T onEventThread(Callable<T> action) throws Exception {
        var task = new FutureTask<>(action);
        EventQueue.invokeLater(task);
        return task.get();
    }
}
