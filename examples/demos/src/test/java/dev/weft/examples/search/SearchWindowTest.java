package dev.weft.examples.search;

import static dev.weft.examples.User.onEventThread;
import static java.awt.event.KeyEvent.VK_BACK_SPACE;
import static java.awt.event.KeyEvent.VK_DOWN;
import static java.awt.event.KeyEvent.VK_ENTER;
import static java.awt.event.KeyEvent.VK_ESCAPE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.examples.User;
import java.awt.EventQueue;
import java.awt.event.WindowEvent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import javax.swing.plaf.basic.BasicHTML;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SearchWindowTest {
    @TempDir
    Path root;

    private SearchWindow window;
    private User user;

    @BeforeEach
    void open() throws Exception {
        user = new User();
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
        user.focus(window.query);

        user.type("wef");
        awaitLines("weft");
        user.press(VK_BACK_SPACE);
        awaitLines("weft", "weave");
        user.press(VK_BACK_SPACE);
        user.press(VK_BACK_SPACE);
        awaitLines();
    }

    @Test
    void enterAndADoubleClickShowTheMatchInItsFile() throws Exception {
        Files.writeString(
                root.resolve("a.txt"), "weft 1\n" + "warp\n".repeat(300) + "Weft 2\n" + "warp\n".repeat(50) + "WEFT 3");
        user.focus(window.query);
        user.type("weft");
        awaitLines("weft 1", "Weft 2", "WEFT 3");

        user.press(VK_ENTER);
        awaitShown("a.txt:1", "weft");
        user.click(window.list, 50, window.list.getFixedCellHeight() * 3 / 2, 2);
        awaitShown("a.txt:302", "Weft");
        user.press(VK_DOWN, VK_ENTER);
        awaitShown("a.txt:353", "WEFT");

        Files.delete(root.resolve("a.txt"));
        user.press(VK_ENTER);
        user.await(() -> window.passage.text.getText().equals("Could not show the file: no such file or directory"));
        user.press(VK_ESCAPE);
        user.await(() -> !window.passage.panel.isShowing());
    }

    private void awaitShown(String place, String hit) throws Exception {
        var text = window.passage.text;
        user.await(() -> window.passage.title.getText().equals(place)
                && text.getHighlighter().getHighlights().length == 1);
        onEventThread(() -> {
            var mark = text.getHighlighter().getHighlights()[0];
            assertThat(text.getText().substring(mark.getStartOffset(), mark.getEndOffset()))
                    .isEqualTo(hit);
            return assertThat(text.getVisibleRect()
                            .contains(text.modelToView2D(mark.getEndOffset()).getBounds()))
                    .isTrue();
        });
    }

    @Test
    void statusAndErrorsAreNeverHtml() throws Exception {
        var markup = "<html><b>name";
        user.await(() -> !window.status.getText().isEmpty());
        window.model.setStatus(markup);
        window.model.setError(markup);

        for (var label : List.of(window.status, window.error)) {
            user.await(() -> label.isShowing() && markup.equals(label.getText()));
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

    private void awaitLines(String... lines) throws Exception {
        user.await(() -> !window.progress.isVisible()
                && Collections.list(window.matches.elements()).stream()
                        .map(Match::text)
                        .toList()
                        .equals(List.of(lines)));
    }
}
