package dev.weft.javafx;

import static dev.weft.javafx.JavaFxBindings.*;
import static dev.weft.javafx.JavaFxEvents.*;
import static org.assertj.core.api.Assertions.*;

import dev.weft.*;
import dev.weft.flow.*;
import java.util.*;
import java.util.List;
import java.util.concurrent.*;
import java.util.function.*;
import java.util.stream.*;
import javafx.scene.control.*;
import javafx.scene.input.*;
import javafx.scene.layout.VBox;
import javafx.scene.robot.Robot;
import org.junit.jupiter.api.*;
import org.junit.jupiter.params.*;
import org.junit.jupiter.params.provider.*;

class TwoWayTextTest extends FormTest {
    private final MutableStateFlow<String> state = MutableStateFlow.of("");
    private final List<String> written = new CopyOnWriteArrayList<>();
    private TextInputControl field;

    private void bindField(String kind, String initial, int anchor, int caret, Consumer<String> setter)
            throws Exception {
        state.setValue(initial);
        ui(() -> {
            field = switch (kind) {
                case "area" -> new TextArea();
                case "password" -> new PasswordField();
                default -> new TextField();
            };
            bindTextBothWays(scope, field, state, edit -> {
                written.add(edit);
                setter.accept(edit);
            });
            assertThat(field.getText()).isEqualTo(initial);
            show(field);
            field.requestFocus();
            field.selectRange(anchor, caret);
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
            int start = field.getSelection().getStart();
            int end = field.getSelection().getEnd();
            assertThat(
                            start == end
                                    ? text.insert(start, '|')
                                    : text.insert(end, ']').insert(start, '['))
                    .hasToString(expected);
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"field", "area", "password"})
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
        ui(() -> field.fireEvent(
                new KeyEvent(KeyEvent.KEY_PRESSED, "", "", KeyCode.BACK_SPACE, false, false, false, false)));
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

        type("ab");
        ui(field::undo);
        assertThat(state.value()).isEqualTo("A-9");
        ui(field::undo);
        assertThat(state.value()).isEqualTo("-9");
        ui(field::redo);
        assertThat(state.value()).isEqualTo("A-9");
        ui(() -> assertThat(field.getText()).isEqualTo("A-9"));
    }

    @Test
    void aHandlerSeesARemovalThatCameJustBeforeIt() throws Exception {
        bindField("field", "old", 0, 0, state::setValue);
        ui(() -> {
            var button = new Button();
            onClick(scope, button, WhileBusy.DROP, _ -> written.add("saw '" + state.value() + "'"));
            field.setText("");
            button.fire();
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
        bindField("field", "-9", 0, 0, edit -> {
            if (!edit.contains("1")) {
                upperCase(edit);
            }
        });
        List<String> submitted = new CopyOnWriteArrayList<>();
        ui(() -> {
            var save = new Button();
            save.setDefaultButton(true);
            onEnter(scope, field, WhileBusy.QUEUE, _ -> submitted.add(state.value()));
            onClick(scope, save, WhileBusy.QUEUE, _ -> submitted.add("the default button"));
            ((VBox) field.getParent()).getChildren().add(save);
        });
        eventually(() -> assertThat(field.isFocused()).isTrue());
        ui(() -> {
            field.selectRange(0, 0);
            var robot = new Robot();
            Stream.of("A DIGIT1 B C BACK_SPACE D E BACK_SPACE ENTER".split(" "))
                    .map(KeyCode::valueOf)
                    .forEach(robot::keyType);
        });
        shows("ABD|-9");
        eventually(() -> assertThat(submitted).containsExactly("ABD-9"));
    }

    @Test
    void theTextPropertyKeepsTheCaretToo() throws Exception {
        ui(() -> {
            field = new TextField();
            bindBothWays(scope, field.textProperty(), state, this::upperCase);
        });
        type("abc");
        shows("ABC|");
    }

    private void compose(String committed, String composed) throws Exception {
        List<InputMethodTextRun> runs = composed.isEmpty()
                ? List.of()
                : List.of(new InputMethodTextRun(composed, InputMethodHighlight.UNSELECTED_RAW));
        ui(() -> field.fireEvent(
                new InputMethodEvent(InputMethodEvent.INPUT_METHOD_TEXT_CHANGED, runs, committed, composed.length())));
    }
}
