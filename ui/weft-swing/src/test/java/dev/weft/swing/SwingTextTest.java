package dev.weft.swing;

import static dev.weft.Coroutines.currentScope;
import static dev.weft.swing.Ui.onUi;
import static dev.weft.swing.Ui.settle;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.flow.MutableStateFlow;
import java.util.ArrayList;
import java.util.List;
import javax.swing.JButton;
import javax.swing.JTextField;
import javax.swing.JTextPane;
import javax.swing.text.SimpleAttributeSet;
import javax.swing.text.StyleConstants;
import org.junit.jupiter.api.Test;

class SwingTextTest {
    @Test
    void aButtonAndAFieldFollowTheStateAndDoNotWriteBack() throws Exception {
        onUi(() -> {
            var state = MutableStateFlow.of("Start");
            var button = new JButton();
            var field = new JTextField();
            SwingBindings.bindText(currentScope(), button, state);
            SwingBindings.bindText(currentScope(), field, state);
            assertThat(List.of(button.getText(), field.getText())).containsOnly("Start");

            state.setValue("Stop");
            settle();
            assertThat(List.of(button.getText(), field.getText())).containsOnly("Stop");

            field.setText("typed");
            settle();
            assertThat(state.value()).isEqualTo("Stop");
        });
    }

    @Test
    void aChangeOfStyleIsNoEdit() throws Exception {
        onUi(() -> {
            var pane = new JTextPane();
            var written = new ArrayList<String>();
            SwingBindings.bindTextBothWays(currentScope(), pane, MutableStateFlow.of("plain"), written::add);
            settle();

            var bold = new SimpleAttributeSet();
            StyleConstants.setBold(bold, true);
            pane.getStyledDocument().setCharacterAttributes(0, 5, bold, false);
            pane.getDocument().insertString(5, "!", null);
            assertThat(written).containsExactly("plain!");
        });
    }
}
