package dev.weft.swing;

import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.withContext;
import static dev.weft.swing.Ui.onUi;
import static dev.weft.swing.Ui.settle;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.flow.MutableStateFlow;
import java.awt.EventQueue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import javax.swing.DefaultListModel;
import javax.swing.JCheckBox;
import javax.swing.JLabel;
import javax.swing.JList;
import javax.swing.JTextField;
import org.junit.jupiter.api.Test;

class SwingBindingsTest {
    private final MutableStateFlow<String> text = MutableStateFlow.of("a");
    private final MutableStateFlow<Boolean> on = MutableStateFlow.of(false);

    @Test
    void valuesFromAnyThreadAreAppliedOnTheEventThread() throws Exception {
        onUi(() -> {
            var label = new JLabel();
            var threads = new ArrayList<Boolean>();
            SwingBindings.bindText(currentScope(), label, text);
            SwingBindings.bindEnabled(currentScope(), label, on);
            SwingBindings.bindVisible(currentScope(), label, on);
            SwingBindings.bind(currentScope(), text, _ -> threads.add(EventQueue.isDispatchThread()));
            assertThat(List.of(label.getText(), label.isEnabled(), label.isVisible()))
                    .isEqualTo(List.of("a", false, false));
            withContext(Dispatchers.DEFAULT, () -> {
                text.setValue("b");
                on.setValue(true);
            });
            settle();
            assertThat(List.of(label.getText(), label.isEnabled(), label.isVisible()))
                    .isEqualTo(List.of("b", true, true));
            assertThat(threads).containsExactly(true, true);
        });
    }

    @Test
    void textGoesBothWaysFromTheStartUntilCancelled() throws Exception {
        onUi(() -> {
            var field = new JTextField();
            Job job = SwingBindings.bindTextBothWays(currentScope(), field, text);
            field.getDocument().insertString(1, "b", null);
            assertThat(text.value()).isEqualTo("ab");
            text.setValue("c");
            settle();
            assertThat(field.getText()).isEqualTo("c");
            job.cancelAndJoin();
            field.setText("d");
            assertThat(text.value()).isEqualTo("c");
        });
    }

    @Test
    void theModelMayChangeOrRefuseAnEdit() throws Exception {
        onUi(() -> {
            var field = new JTextField();
            SwingBindings.bindTextBothWays(currentScope(), field, text, edit -> text.setValue(edit.replace("!", "")));
            for (String typed : List.of("!", "b!", "!")) {
                settle();
                field.getDocument().insertString(0, typed, null);
            }
            settle();
            assertThat(field.getText()).isEqualTo("ba");
        });
    }

    @Test
    void selectionGoesBothWays() throws Exception {
        onUi(() -> {
            var box = new JCheckBox();
            Job job = SwingBindings.bindSelectedBothWays(currentScope(), box, on);
            box.doClick(0);
            assertThat(on.value()).isTrue();
            on.setValue(false);
            settle();
            assertThat(box.isSelected()).isFalse();
            job.cancelAndJoin();
            assertThat(box.getItemListeners()).isEmpty();
        });
    }

    @Test
    void itemsFollowTheListAndKeepTheSelection() throws Exception {
        onUi(() -> {
            var model = new DefaultListModel<Integer>();
            var list = new JList<>(model);
            var items = MutableStateFlow.of(List.of(1, 2));
            SwingBindings.bindItems(currentScope(), model, items);
            list.setSelectedIndex(1);
            for (List<Integer> wanted : List.of(List.of(1, 2, 3), List.of(0, 1, 2, 3), List.of(2, 3), List.of(2))) {
                items.setValue(wanted);
                settle();
                assertThat(Collections.list(model.elements())).isEqualTo(wanted);
                assertThat(list.getSelectedValuesList()).containsExactly(2);
            }
        });
    }
}
