package dev.weft.swing;

import static dev.weft.swing.SwingBindings.*;
import static dev.weft.swing.SwingEvents.*;
import static org.assertj.core.api.Assertions.*;

import dev.weft.*;
import dev.weft.flow.*;
import java.awt.Robot;
import java.awt.event.*;
import java.awt.font.TextHitInfo;
import java.text.AttributedString;
import java.util.*;
import java.util.List;
import java.util.concurrent.*;
import java.util.function.*;
import java.util.stream.*;
import javax.swing.*;
import javax.swing.text.*;
import javax.swing.undo.UndoManager;
import org.junit.jupiter.api.*;
import org.junit.jupiter.params.*;
import org.junit.jupiter.params.provider.*;

class TwoWayTextTest extends FormTest {
    private final MutableStateFlow<String> state = MutableStateFlow.of("");
    private final List<String> written = new CopyOnWriteArrayList<>();
    private JTextComponent field;

    private void bindField(String kind, String initial, int anchor, int caret, Consumer<String> setter)
            throws Exception {
        state.setValue(initial);
        ui(() -> {
            field = switch (kind) {
                case "area" -> new JTextArea();
                case "password" -> new JPasswordField();
                case "pane" -> new JTextPane();
                default -> new JTextField();
            };
            bindTextBothWays(scope, field, state, edit -> {
                written.add(edit);
                setter.accept(edit);
            });
            assertThat(field.getText()).isEqualTo(initial);
            field.setCaretPosition(anchor);
            field.moveCaretPosition(caret);
        });
    }

    private void upperCase(String edit) {
        state.setValue(edit.toUpperCase(Locale.ROOT));
    }

    private void digitsOnly(String edit) {
        if (edit.matches("\\d*")) {
            state.setValue(edit);
        }
    }

    private void type(String keys) throws Exception {
        for (String key : keys.split("", -1)) {
            if (!key.isEmpty()) {
                ui(() -> field.replaceSelection(key));
            }
        }
    }

    /** The selection is in brackets, and a lone caret is a bar. */
    private void shows(String expected) throws Exception {
        eventually(() -> {
            var text = new StringBuilder(field.getText());
            int start = field.getSelectionStart();
            int end = field.getSelectionEnd();
            assertThat(
                            start == end
                                    ? text.insert(start, '|')
                                    : text.insert(end, ']').insert(start, '['))
                    .hasToString(expected);
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"field", "area", "password", "pane"})
    void aCorrectionKeepsTheCaret(String kind) throws Exception {
        bindField(kind, "-9", 0, 0, this::upperCase);
        type("abc");
        shows("ABC|-9");
        assertThat(written).containsExactly("a-9", "Ab-9", "ABc-9");
    }

    @ParameterizedTest
    @CsvSource({"0, 7, [5551234]", "3, 3, 555|1234", "5, 2, 55[512]34"})
    void refusedTextLeavesTheModelAndTheSelection(int anchor, int caret, String expected) throws Exception {
        bindField("field", "5551234", anchor, caret, this::digitsOnly);
        ui(() -> field.replaceSelection("call me"));
        shows(expected);
        ui(() -> assertThat(field.getCaretPosition()).isEqualTo(caret));
        assertThat(written).hasSize(1);
        assertThat(state.value()).isEqualTo("5551234");
    }

    @Test
    void aReplacementIsOneEditAndWhatTheSetterThrowsIsARefusal() throws Exception {
        bindField("field", "30", 0, 2, edit -> state.setValue("" + Integer.parseInt(edit)));
        type("4x2");
        shows("42|");
        assertThat(written).containsExactly("4", "4x", "42");
        assertThat(failures).singleElement().isInstanceOf(NumberFormatException.class);
        failures.clear();
    }

    @Test
    void typingTheSameLetterOverASelectionDoesNotBringItBack() throws Exception {
        bindField("field", "A", 0, 1, this::upperCase);
        type("ab");
        shows("AB|");
    }

    @Test
    void aChangeFromAnotherThreadKeepsTheSelectionAndIsNotWrittenBack() throws Exception {
        bindField("area", "one two", 4, 6, state::setValue);
        state.setValue("zero\none two");
        shows("zero\none [tw]o");
        assertThat(written).isEmpty();
    }

    @Test
    void aModelThatAnswersLaterLosesNoKey() throws Exception {
        bindField("field", "-9", 0, 0, _ -> {});
        type("abx");
        ui(() -> field.getKeyListeners()[0].keyPressed(
                new KeyEvent(field, KeyEvent.KEY_PRESSED, 0, 0, KeyEvent.VK_BACK_SPACE, '\b')));
        type("c");
        upperCase(written.getFirst());
        shows("abc|-9");
        type("d");
        List<String> edits = List.copyOf(written);
        for (String edit : edits.subList(1, edits.size() - 1)) {
            ui(() -> upperCase(edit));
            shows("abcd|-9");
        }
        upperCase(edits.getLast());
        shows("ABCD|-9");

        type("!"); // never answered
        shows("ABCD!|-9");
        shows("ABCD|-9");
    }

    @Test
    void aResetJustAfterARefusalIsNoLateAnswer() throws Exception {
        bindField("field", "", 0, 0, this::digitsOnly);
        type("1x");
        state.setValue("");
        shows("|");
        type("x2");
        assertThat(written).containsExactly("1", "1x", "x", "2");
    }

    @Test
    void composedTextIsNeitherPassedOnNorReplaced() throws Exception {
        bindField("field", "AZ", 1, 1, this::upperCase);
        compose("", "n");
        state.setValue("ELSE");
        compose("", "ni");
        shows("Ani|Z");
        assertThat(written).isEmpty();

        compose("ni", "");
        shows("ANI|Z");
        compose("", "h");
        compose("", "");
        shows("ANI|Z");
        assertThat(written).containsExactly("AniZ");
    }

    @Test
    void undoGetsPastCorrections() throws Exception {
        bindField("field", "-9", 0, 0, this::upperCase);
        var history = new UndoManager();
        ui(() -> field.getDocument().addUndoableEditListener(history));
        type("ab");
        ui(history::undo);
        assertThat(state.value()).isEqualTo("A-9");
        ui(history::undo);
        assertThat(state.value()).isEqualTo("-9");
        ui(history::redo);
        assertThat(state.value()).isEqualTo("A-9");
        ui(() -> assertThat(field.getText()).isEqualTo("A-9"));
    }

    @Test
    void aHandlerSeesARemovalThatCameJustBeforeIt() throws Exception {
        bindField("field", "old", 0, 0, state::setValue);
        ui(() -> {
            var button = new JButton();
            onClick(scope, button, WhileBusy.DROP, _ -> written.add("saw '" + state.value() + "'"));
            field.setText("");
            button.doClick(0);
        });
        assertThat(written).containsExactly("", "saw ''");
    }

    @Test
    void theModelWinsIfItIsSetAfterAnEdit() throws Exception {
        bindField("field", "old", 0, 0, state::setValue);
        ui(() -> {
            field.setText("");
            state.setValue("new");
        });
        shows("new|");
    }

    @Test
    void realKeysAreCorrectedRefusedAndSubmitted() throws Exception {
        Ui.needsDisplay();
        bindField("field", "-9", 0, 0, edit -> {
            if (!edit.contains("1")) {
                upperCase(edit);
            }
        });
        List<String> submitted = new CopyOnWriteArrayList<>();
        var frame = new JFrame();
        scope.job().invokeOnCompletion(_ -> SwingUtilities.invokeLater(frame::dispose));
        ui(() -> {
            var save = new JButton();
            onEnter(scope, field, WhileBusy.QUEUE, _ -> submitted.add(state.value()));
            onClick(scope, save, WhileBusy.QUEUE, _ -> submitted.add("the default button"));
            frame.add(field);
            frame.add(save, "South");
            frame.getRootPane().setDefaultButton(save);
            frame.setSize(200, 100);
            frame.setVisible(true);
        });
        eventually(() -> assertThat(field.isFocusOwner()).isTrue());
        var robot = new Robot();
        ui(
                () -> { // from the event thread, so that all the keys are typed ahead
                    for (char key : "A1BC\bDE\b\n".toCharArray()) {
                        robot.keyPress(key);
                        robot.keyRelease(key);
                    }
                });
        shows("ABD|-9");
        eventually(() -> assertThat(submitted).containsExactly("ABD-9"));
    }

    @Test
    void aPaneOfMarkupIsCorrectedAsAWhole() throws Exception {
        ui(() -> {
            field = new JEditorPane("text/html", "");
            bindTextBothWays(scope, field, state);
        });
        state.setValue("<b>bold</b>");
        eventually(() -> assertThat(
                        field.getDocument().getText(0, field.getDocument().getLength()))
                .isEqualToIgnoringWhitespace("bold"));
    }

    private void compose(String committed, String composed) throws Exception {
        var text = new AttributedString(committed + composed).getIterator();
        ui(() -> field.dispatchEvent(new InputMethodEvent(
                field,
                InputMethodEvent.INPUT_METHOD_TEXT_CHANGED,
                text,
                committed.length(),
                TextHitInfo.leading(composed.length()),
                null)));
    }
}
