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
import javafx.application.Platform;
import javafx.beans.property.*;
import javafx.scene.Node;
import javafx.scene.control.*;
import javafx.scene.input.*;
import javafx.scene.layout.VBox;
import javafx.stage.Stage;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.condition.*;
import org.junit.jupiter.params.*;
import org.junit.jupiter.params.provider.*;

class ControlsTest extends FormTest {
    private final List<Object> log = new CopyOnWriteArrayList<>();

    @Test
    void aDerivedFlowIsShowingAtOnceAndFollowsOnTheUiThread() throws Exception {
        var count = MutableStateFlow.of(1);
        ui(() -> {
            bind(scope, count.map(n -> "n" + n), text -> log.add(text + " " + Platform.isFxApplicationThread()));
            assertThat(log).containsExactly("n1 true");
        });
        count.setValue(2);
        eventually(() -> assertThat(log).containsExactly("n1 true", "n2 true"));
    }

    @Test
    void aBindingCanBeMadeOnAnyThreadAndAppliesNothingOnceCancelled() throws Exception {
        var count = MutableStateFlow.of(1);
        Job job = bind(scope, count, log::add);
        eventually(() -> assertThat(log).containsExactly(1));
        ui(() -> {
            job.cancel();
            count.setValue(2);
        });
        job.join();
        assertThat(log).containsExactly(1);
    }

    @Test
    void everyClickOfABurstRunsAHandlerThatNeverWaits() throws Exception {
        ui(() -> {
            var button = new Button();
            onClick(scope, button, WhileBusy.DROP, _ -> log.add(log.size()));
            IntStream.range(0, 3).forEach(_ -> button.fire());
            assertThat(log).containsExactly(0, 1, 2);
        });
    }

    @Test
    @DisabledIfSystemProperty(named = "weft.test.tuned", matches = "true")
    void handlersThatWaitNameTheFlagOnce() throws Exception {
        ui(() -> {
            var button = new Button();
            for (String name : List.of("a", "b")) {
                onClick(scope, button, WhileBusy.QUEUE, _ -> {
                    log.add(name);
                    Coroutines.delay(1000);
                });
            }
            button.fire();
            button.fire();
        });
        assertThat(log).containsExactlyInAnyOrder("a", "a", "b", "b");
        assertThat(failures).singleElement().asString().contains("--add-opens");
        failures.clear();
    }

    @Test
    void primitivePropertiesGoBothWays() throws Exception {
        var ints = MutableStateFlow.of(1);
        var longs = MutableStateFlow.of(2L);
        var floats = MutableStateFlow.of(3f);
        var doubles = MutableStateFlow.of(4.0);
        List<Property<Number>> properties = new ArrayList<>();
        ui(() -> {
            var anInt = new SimpleIntegerProperty();
            var aLong = new SimpleLongProperty();
            var aFloat = new SimpleFloatProperty();
            var slider = new Slider();
            bindValueBothWays(scope, anInt, ints);
            bindValueBothWays(scope, aLong, longs);
            bindValueBothWays(scope, aFloat, floats);
            bindValueBothWays(scope, slider, doubles);
            properties.addAll(List.of(anInt, aLong, aFloat, slider.valueProperty()));
        });
        System.gc(); // which would end a binding that rested on asObject()
        ui(() -> properties.forEach(each -> each.setValue(each.getValue().intValue() * 10)));
        assertThat(List.<Number>of(ints.value(), longs.value(), floats.value(), doubles.value()))
                .containsExactly(10, 20L, 30f, 40.0);
    }

    @Test
    void aSpinnerPassesOnOnlyValuesInItsRange() throws Exception {
        var age = MutableStateFlow.of(30);
        var spinner = new Spinner<Integer>(0, 120, 0);
        ui(() -> {
            spinner.setEditable(true);
            bindValueBothWays(scope, spinner, age, value -> {
                log.add(value);
                age.setValue(value);
            });
            spinner.increment();
        });
        for (String typed : List.of("500", "")) {
            ui(() -> {
                spinner.getEditor().setText(typed);
                spinner.commitValue();
            });
        }
        ui(() -> assertThat(spinner.getEditor().getText()).isEqualTo("120"));
        assertThat(log).containsExactly(31, 120);

        ui(() -> bindValueBothWays(scope, new Spinner<Integer>(), age));
        eventually(() -> assertThat(failures).singleElement().asString().contains("setValueFactory"));
        failures.clear();
    }

    @Test
    void anyNodeGivesClicksAndEnter() throws Exception {
        ui(() -> {
            var label = new Label();
            var item = new MenuItem();
            onClick(scope, label, WhileBusy.QUEUE, _ -> log.add("click"));
            onDoubleClick(scope, label, WhileBusy.QUEUE, _ -> log.add("double"));
            onEnter(scope, label, WhileBusy.QUEUE, _ -> log.add("enter"));
            onClick(scope, item, WhileBusy.QUEUE, _ -> log.add("item"));
            click(label, MouseButton.SECONDARY, 1);
            click(label, MouseButton.PRIMARY, 2);
            for (KeyCode key : List.of(KeyCode.A, KeyCode.ENTER)) {
                label.fireEvent(new KeyEvent(KeyEvent.KEY_PRESSED, "", "", key, false, false, false, false));
            }
            item.fire();
        });
        assertThat(log).containsExactly("click", "double", "enter", "item");
    }

    @Test
    void flowsOfEventsListenFromTheStart() throws Exception {
        ui(() -> {
            var field = new TextField();
            var item = new MenuItem();
            bind(scope, clicks(field), _ -> log.add("click"));
            bind(scope, doubleClicks(field), _ -> log.add("double"));
            bind(scope, enterPresses(field), _ -> log.add("enter"));
            bind(scope, clicks(item), _ -> log.add("item"));
            click(field, MouseButton.PRIMARY, 2);
            field.fireEvent(new javafx.event.ActionEvent());
            item.fire();
        });
        eventually(() -> assertThat(log).containsExactlyInAnyOrder("click", "double", "enter", "item"));
    }

    private static void click(Node target, MouseButton button, int count) {
        target.fireEvent(new MouseEvent(
                MouseEvent.MOUSE_CLICKED,
                0,
                0,
                0,
                0,
                button,
                count,
                false,
                false,
                false,
                false,
                false,
                false,
                false,
                false,
                false,
                true,
                null));
    }

    @Test
    void aNodesScopeEndsWhenItLeavesItsWindowOrThatCloses() throws Exception {
        var left = new VBox();
        var right = new VBox();
        var label = new Label();
        CoroutineScope first = JavaFxScopes.of(label);
        ui(() -> left.getChildren().add(label));
        ui(() -> show(left, right));
        ui(() -> right.getChildren().add(label));
        ui(() -> right.setVisible(false));
        assertThat(first.isActive()).isTrue();
        ui(() -> right.getChildren().clear());
        assertThat(first.isActive()).isFalse();

        CoroutineScope second = JavaFxScopes.of(label);
        ui(() -> left.getChildren().add(label));
        assertThat(second.isActive()).isTrue();
        ui(() -> ((Stage) left.getScene().getWindow()).close());
        assertThat(second.isActive()).isFalse();
    }

    @Test
    void appearingAndDisappearingAlternate() throws Exception {
        var label = new Label();
        var left = new VBox(label);
        var right = new VBox();
        ui(() -> bindLifecycle(scope, label, () -> log.add("+"), () -> log.add("-")));
        ui(() -> show(left, right));
        ui(() -> left.setVisible(false));
        ui(() -> left.setVisible(true));
        ui(() -> right.getChildren().add(label));
        assertThat(log).containsExactly("+", "-", "+");
        ui(() -> right.setVisible(false));
        ui(() -> right.getChildren().clear());
        ui(() -> left.getChildren().add(label));
        ui(scope::cancel);
        assertThat(log).containsExactly("+", "-", "+", "-", "+", "-");
    }
}
