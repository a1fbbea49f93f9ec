package dev.weft.examples.form;

import static dev.weft.examples.User.onEventThread;
import static java.awt.event.KeyEvent.VK_CAPS_LOCK;
import static java.awt.event.KeyEvent.VK_ENTER;
import static java.awt.event.KeyEvent.VK_HOME;
import static java.awt.event.KeyEvent.VK_LEFT;
import static java.awt.event.KeyEvent.VK_S;
import static java.awt.event.KeyEvent.VK_SPACE;
import static java.awt.event.KeyEvent.VK_UP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.channel.Channel;
import dev.weft.examples.User;
import java.awt.EventQueue;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TeamWindowTest {
    /** The server answers a request only when the test sends here. */
    private final Channel<Boolean> answers = Channel.rendezvous();

    private final Server server = new Server(answers::receive);
    private User user;
    private TeamWindow window;
    private TeamWidgets view;

    @BeforeEach
    void open() throws Exception {
        user = new User();
        window = onEventThread(() -> TeamWindow.open(server));
        view = window.view;
    }

    @AfterEach
    void closingEndsEveryCoroutine() {
        if (window != null) {
            EventQueue.invokeLater(view.frame::dispose);
            window.scope.job().join();
        }
    }

    @Test
    void typingIsCorrectedAndValidatedAndEnterSendsTheFormOnce() throws Exception {
        answer("5 members");
        assertThat(onEventThread(view.save::isEnabled)).isFalse();
        onEventThread(() -> {
            view.email.setText("@example.com"); // where the at sign is depends on the keyboard
            return true;
        });

        user.focus(view.name);
        user.type("ada");
        user.tabTo(view.email);
        user.await(() -> view.email.getSelectedText() != null); // FlatLaf selects all, in a later event
        user.press(VK_HOME, VK_CAPS_LOCK);
        user.type("i r is");
        user.press(VK_CAPS_LOCK);
        user.await(() -> view.emailProblem.getText().contains("already"));
        assertThat(User.<String>onEventThread(view.email::getText)).isEqualTo("iris@example.com");
        assertThat(onEventThread(view.save::isEnabled)).isFalse();

        user.type("2");
        user.tabTo(view.team);
        user.press(VK_S);
        user.tabTo(view.hoursSlider);
        user.press(VK_LEFT, VK_LEFT);
        user.tabTo(view.hoursSpinner);
        user.press(VK_UP);
        user.tabTo(view.remote);
        user.press(VK_SPACE);
        user.await(view.remote::isSelected);
        user.focus(view.email);
        user.press(VK_ENTER, VK_ENTER);
        user.await(() -> view.save.getText().equals("Adding…"));
        answers.send(true);
        answer("6 members");
        user.await(view.name::isFocusOwner);

        assertThat(onEventThread(() -> IntStream.range(0, 5)
                        .mapToObj(column -> view.table.getValueAt(0, column))
                        .toList()))
                .isEqualTo(List.of("ada", "iris2@example.com", "Spinning", 39, true));
        assertThat(onEventThread(() -> view.name.getText() + view.email.getText()))
                .isEmpty();
    }

    @Test
    void theRowsAndTheSelectionOutliveAFailureACancellationAndARetry() throws Exception {
        answer("5 members");
        user.click(view.table, 20, view.table.getRowHeight() * 7 / 2, 1);
        awaitStatus("5 members, Iris selected");

        user.click(view.outage);
        user.click(view.reload);
        answer("Could not load: the server is down");
        assertThat(onEventThread(() -> view.reload.getText() + view.table.getRowCount()))
                .isEqualTo("Retry5");

        user.click(view.outage);
        user.click(view.reload);
        awaitStatus("Loading…");
        user.await(view.cancel::isEnabled);
        user.click(view.cancel);
        awaitStatus("Cancelled");

        user.click(view.reload);
        answer("5 members, Iris selected");
        assertThat(onEventThread(view.table::getSelectedRow)).isEqualTo(3);
    }

    private void answer(String status) throws Exception {
        answers.send(true);
        awaitStatus(status);
    }

    private void awaitStatus(String status) throws Exception {
        user.await(() -> view.status.getText().equals(status));
    }
}
