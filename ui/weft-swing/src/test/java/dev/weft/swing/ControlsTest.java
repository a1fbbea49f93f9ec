package dev.weft.swing;

import static dev.weft.swing.SwingBindings.*;
import static dev.weft.swing.SwingEvents.*;
import static org.assertj.core.api.Assertions.*;

import dev.weft.*;
import dev.weft.flow.*;
import java.awt.Component;
import java.awt.event.*;
import java.util.*;
import java.util.List;
import java.util.concurrent.*;
import java.util.function.*;
import java.util.stream.*;
import javax.swing.*;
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
            bind(scope, count.map(n -> "n" + n), text -> log.add(text + " " + SwingUtilities.isEventDispatchThread()));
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
            var button = new JButton();
            onClick(scope, button, WhileBusy.DROP, _ -> log.add(log.size()));
            IntStream.range(0, 3).forEach(_ -> button.doClick(0));
            assertThat(log).containsExactly(0, 1, 2);
        });
    }

    @Test
    @DisabledIfSystemProperty(named = "weft.test.tuned", matches = "true")
    void handlersThatWaitNameTheFlagOnce() throws Exception {
        ui(() -> {
            var button = new JButton();
            for (String name : List.of("a", "b")) {
                onClick(scope, button, WhileBusy.QUEUE, _ -> {
                    log.add(name);
                    Coroutines.delay(1000);
                });
            }
            button.doClick(0);
            button.doClick(0);
        });
        assertThat(log).containsExactlyInAnyOrder("a", "a", "b", "b");
        assertThat(failures).singleElement().asString().contains("--add-opens");
        failures.clear();
    }

    @Test
    void aSpinnerAndASliderShareAStateThatCorrectsThem() throws Exception {
        var age = MutableStateFlow.of(30);
        var spinner = new JSpinner(new SpinnerNumberModel(0, 0, 120, 1));
        var slider = new JSlider(0, 50);
        ui(() -> {
            bindValueBothWays(scope, spinner, age);
            bindValueBothWays(scope, slider, age, value -> age.setValue(Math.max(18, value)));
            slider.setValue(5);
        });
        eventually(
                () -> assertThat(List.of(spinner.getValue(), slider.getValue())).containsOnly(18));
        ui(() -> spinner.setValue(99));
        eventually(() -> assertThat(slider.getValue()).isEqualTo(50));
        assertThat(age.value()).isEqualTo(99);
    }

    @Test
    void anyWidgetCanBeBoundAndIsLeftWithoutListeners() throws Exception {
        var percent = MutableStateFlow.of(10);
        var model = new DefaultBoundedRangeModel();
        ui(() -> {
            bindBothWays(scope, percent, model::getValue, model::setValue, changed -> {
                javax.swing.event.ChangeListener listener = _ -> changed.run();
                model.addChangeListener(listener);
                return () -> model.removeChangeListener(listener);
            });
            model.setValue(model.getValue() + 1);
        });
        assertThat(percent.value()).isEqualTo(11);
        scope.close();
        assertThat(model.getChangeListeners()).isEmpty();
    }

    @Test
    void anyComponentGivesClicksAndEnter() throws Exception {
        ui(() -> {
            var label = new JLabel();
            Component item = new JMenuItem();
            onClick(scope, label, WhileBusy.QUEUE, _ -> log.add("click"));
            onDoubleClick(scope, label, WhileBusy.QUEUE, click -> log.add("double at " + click.getX()));
            onEnter(scope, label, WhileBusy.QUEUE, _ -> log.add("enter"));
            onClick(scope, item, WhileBusy.QUEUE, _ -> log.add("item"));
            click(label, MouseEvent.BUTTON3, 1);
            click(label, MouseEvent.BUTTON1, 2);
            for (int key : new int[] {KeyEvent.VK_A, KeyEvent.VK_ENTER}) {
                label.getKeyListeners()[0].keyPressed(new KeyEvent(label, KeyEvent.KEY_PRESSED, 0, 0, key, (char) key));
            }
            label.setEnabled(false);
            click(label, MouseEvent.BUTTON1, 1);
            ((JMenuItem) item).doClick(0);
        });
        assertThat(log).containsExactly("click", "double at 7", "enter", "item");
    }

    @Test
    void flowsOfEventsListenFromTheStart() throws Exception {
        ui(() -> {
            var field = new JTextField();
            bind(scope, clicks(field), _ -> log.add("click"));
            bind(scope, doubleClicks(field), _ -> log.add("double"));
            bind(scope, enterPresses(field), _ -> log.add("enter"));
            click(field, MouseEvent.BUTTON1, 2);
            field.postActionEvent();
        });
        eventually(() -> assertThat(log).containsExactlyInAnyOrder("click", "double", "enter"));
    }

    private static void click(Component target, int button, int count) {
        target.dispatchEvent(new MouseEvent(target, MouseEvent.MOUSE_CLICKED, 0, 0, 7, 1, 7, 1, count, false, button));
    }

    @Test
    void aComponentsScopeEndsWhenItLeavesItsWindowOrThatIsDisposed() throws Exception {
        Ui.needsDisplay();
        var frame = new JFrame();
        var panel = new JPanel();
        var label = new JLabel();
        CoroutineScope first = SwingScopes.of(label);
        ui(() -> panel.add(label));
        ui(() -> frame.add(panel));
        ui(() -> frame.setVisible(true));
        ui(() -> frame.add(label, "North"));
        ui(() -> frame.setVisible(false));
        assertThat(first.isActive()).isTrue();
        ui(() -> frame.remove(label));
        assertThat(first.isActive()).isFalse();

        CoroutineScope second = SwingScopes.of(label);
        ui(() -> panel.add(label));
        assertThat(second.isActive()).isTrue();
        ui(frame::dispose);
        assertThat(second.isActive()).isFalse();
        assertThat(label.getHierarchyListeners()).isEmpty();
    }

    @Test
    void appearingAndDisappearingAlternate() throws Exception {
        Ui.needsDisplay();
        var frame = new JFrame();
        var panel = new JPanel();
        var label = new JLabel();
        ui(() -> {
            panel.add(label);
            frame.add(panel);
            bindLifecycle(scope, label, () -> log.add("+"), () -> log.add("-"));
        });
        ui(() -> frame.setVisible(true));
        ui(() -> panel.setVisible(false));
        ui(() -> panel.setVisible(true));
        ui(() -> frame.add(label, "North"));
        assertThat(log).containsExactly("+", "-", "+");
        ui(() -> frame.remove(label));
        ui(() -> panel.add(label));
        ui(scope::cancel);
        assertThat(log).containsExactly("+", "-", "+", "-", "+", "-");
        ui(frame::dispose);
    }
}
