package dev.weft.swing;

import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.swing.Ui.onUi;
import static dev.weft.swing.Ui.settle;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.CompletableDeferred;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.flow.WhileBusy;
import java.util.ArrayList;
import java.util.List;
import javax.swing.JButton;
import javax.swing.JTextField;
import javax.swing.text.PlainDocument;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SwingEventsTest {
    private final List<String> log = new ArrayList<>();
    private final JButton button = new JButton();

    private void click(String name) {
        button.setActionCommand(name);
        button.doClick(0);
    }

    @ParameterizedTest
    @CsvSource({
        "DROP, +a -a +d -d",
        "KEEP_LATEST, +a -a +c -c +d -d",
        "QUEUE, +a -a +b -b +c -c +d -d",
        "RESTART, +a +b +c -c +d -d"
    })
    void clicksWhileBusyFollowThePolicy(WhileBusy policy, String expected) throws Exception {
        onUi(() -> {
            var gate = CompletableDeferred.<Boolean>create();
            Job job = SwingEvents.onClick(currentScope(), button, policy, event -> {
                log.add("+" + event.getActionCommand());
                gate.await();
                log.add("-" + event.getActionCommand());
            });
            for (String name : List.of("a", "b", "c")) {
                click(name);
                settle();
            }
            gate.complete(true);
            settle();
            click("d");
            settle();
            job.cancelAndJoin();
            assertThat(String.join(" ", log)).isEqualTo(expected);
            assertThat(button.getActionListeners()).isEmpty();
        });
    }

    @Test
    void aFailedHandlerLeavesTheButtonWorking() throws Exception {
        onUi(() -> {
            var scope =
                    CoroutineScope.create(CoroutineExceptionHandler.of((_, failure) -> log.add(failure.getMessage())));
            SwingEvents.onClick(scope, button, WhileBusy.QUEUE, event -> {
                throw new IllegalStateException(event.getActionCommand());
            });
            click("a");
            click("b");
            settle();
            scope.cancel();
            assertThat(log).containsExactly("a", "b");
        });
    }

    @Test
    void clicksArriveInOrderUntilCancelled() throws Exception {
        onUi(() -> {
            Job job = launch(
                    SwingDispatchers.immediate(),
                    () -> SwingEvents.clicks(button).collect(event -> log.add(event.getActionCommand())));
            click("a");
            click("b");
            settle();
            job.cancelAndJoin();
            assertThat(log).containsExactly("a", "b");
            assertThat(button.getActionListeners()).isEmpty();
        });
    }

    @Test
    void textChangesFollowANewDocumentAndLeaveNoListener() throws Exception {
        onUi(() -> {
            var field = new JTextField("a");
            var first = (PlainDocument) field.getDocument();
            int own = first.getDocumentListeners().length;
            var second = new PlainDocument();
            Job job = launch(
                    SwingDispatchers.immediate(),
                    () -> SwingEvents.textChanges(field).collect(log::add));
            first.insertString(1, "b", null);
            field.setDocument(second);
            second.insertString(0, "c", null);
            settle();
            job.cancelAndJoin();
            assertThat(log).containsExactly("a", "ab", "", "c");
            assertThat(first.getDocumentListeners()).isEmpty();
            assertThat(second.getDocumentListeners()).hasSize(own);
            assertThat(field.getPropertyChangeListeners("document")).isEmpty();
        });
    }

    @Test
    void replacingTextIsOneChangeAndClearingItIsOneToo() throws Exception {
        onUi(() -> {
            var field = new JTextField("old");
            Job job = launch(
                    SwingDispatchers.immediate(),
                    () -> SwingEvents.textChanges(field).collect(log::add));
            field.setText("new");
            field.setText("new");
            field.select(0, 2);
            field.replaceSelection("sa");
            settle();
            field.setText("");
            settle();
            job.cancelAndJoin();
            assertThat(log).containsExactly("old", "new", "saw", "");
        });
    }
}
