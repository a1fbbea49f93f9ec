package dev.weft.javafx;

import static dev.weft.Coroutines.*;
import static dev.weft.javafx.JavaFxBindings.*;
import static dev.weft.javafx.JavaFxDispatchers.*;
import static org.assertj.core.api.Assertions.*;

import dev.weft.*;
import dev.weft.flow.*;
import java.util.*;
import javafx.application.Platform;
import javafx.beans.property.SimpleObjectProperty;
import javafx.collections.FXCollections;
import javafx.scene.control.*;
import javafx.stage.Stage;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.condition.*;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JavaFxTest {
    private final List<Object> log = new ArrayList<>();
    private final CoroutineScope scope = CoroutineScope.supervised();

    private static void onFx(Action<Exception> body) throws Exception {
        runBlocking(() -> withContext(javaFx(), body));
    }

    /** Lets the queued turns run, and those that they queue. */
    private static void settle() {
        for (int turn = 0; turn < 30; turn++) {
            yieldNow();
        }
    }

    @AfterEach
    void endBindings() {
        scope.cancel();
    }

    @Test
    void runBlockingOnTheThreadServesWhatItWaitsFor() throws Exception {
        var done = new java.util.concurrent.CompletableFuture<Boolean>();
        onFx(() -> Platform.runLater(() -> done.complete(runBlocking(() -> withContext(
                Dispatchers.DEFAULT, () -> withContext(javaFx(), () -> Platform.isFxApplicationThread()))))));
        assertThat(done.get()).isTrue();
    }

    @Test
    @DisabledIfSystemProperty(named = "weft.test.tuned", matches = "true")
    void waitWithoutTheFlagNamesIt() {
        assertThatThrownBy(() -> onFx(() -> delay(50))).hasMessageContaining("--add-opens");
    }

    @Nested
    @EnabledIfSystemProperty(named = "weft.test.tuned", matches = "true")
    class Waiting {
        @Test
        void resumesOnTheApplicationThread() throws Exception {
            onFx(() -> {
                delay(5);
                log.add(Platform.isFxApplicationThread());
                log.add(withContext(Dispatchers.DEFAULT, () -> Platform.isFxApplicationThread()));
                log.add(Platform.isFxApplicationThread());
            });
            assertThat(log).containsExactly(true, false, true);
        }

        @Test
        void immediateStartsInPlaceAndYieldQueues() throws Exception {
            onFx(() -> {
                log.add("A");
                launch(immediate(), () -> {
                    log.add("B");
                    yieldNow();
                    log.add("D");
                });
                log.add("C");
            });
            assertThat(log).containsExactly("A", "B", "C", "D");
        }

        @Test
        void othersRunDuringANestedEventLoop() throws Exception {
            onFx(() -> {
                launch(() -> {
                    delay(5);
                    log.add("other");
                    Platform.exitNestedEventLoop(this, "left");
                });
                log.add(Platform.enterNestedEventLoop(this));
                delay(1);
            });
            assertThat(log).containsExactly("other", "left");
        }

        @Test
        void scopeEndsWithItsWindow() throws Exception {
            onFx(() -> {
                Platform.setImplicitExit(false);
                var stage = new Stage();
                Job job = JavaFxScopes.of(stage).launch(() -> awaitCancellation());
                stage.show();
                settle();
                assertThat(job.isActive()).isTrue();
                stage.close();
                job.join();
                assertThat(job.isCancelled()).isTrue();
            });
        }

        @ParameterizedTest
        @CsvSource({"DROP, a", "KEEP_LATEST, ac", "QUEUE, abc", "RESTART, c"})
        void busyHandlerFollowsItsPolicy(WhileBusy policy, String finished) throws Exception {
            var seen = new StringBuilder();
            onFx(() -> {
                var button = new Button();
                CompletableDeferred<Boolean> gate = CompletableDeferred.create();
                JavaFxEvents.onClick(scope, button, policy, event -> {
                    gate.await();
                    seen.append(((Click) event).name);
                });
                for (String name : List.of("a", "b", "c")) {
                    button.fireEvent(new Click(name));
                    settle();
                }
                gate.complete(true);
                settle();
            });
            assertThat(seen).hasToString(finished);
        }

        @Test
        void flowsGiveEventsAndRemoveTheirListeners() throws Exception {
            onFx(() -> {
                var button = new Button();
                var field = new TextField("a");
                var value = new SimpleObjectProperty<>(1) {
                    @Override
                    public void removeListener(javafx.beans.value.ChangeListener<? super Integer> listener) {
                        log.add("removed");
                        super.removeListener(listener);
                    }
                };
                var clicks = async(() -> JavaFxEvents.clicks(button).first());
                var texts = async(() -> JavaFxEvents.textChanges(field).take(3).toList());
                var values = async(() -> JavaFxEvents.values(value).take(2).toList());
                settle();
                button.fire();
                field.setText("b");
                field.setText(null);
                value.set(null);
                assertThat(clicks.await().getSource()).isSameAs(button);
                assertThat(texts.await()).containsExactly("a", "b", "");
                assertThat(values.await()).containsExactly(1, null);
            });
            assertThat(log).containsExactly("removed");
        }

        @Test
        void eachWaitGetsALaterPulse() {
            var times = runBlocking(() -> List.of(JavaFxEvents.awaitPulse(), JavaFxEvents.awaitPulse()));
            assertThat(times.getLast()).isGreaterThan(times.getFirst());
        }

        @Test
        void nodesFollowStatesSetElsewhere() throws Exception {
            onFx(() -> {
                var label = new Label();
                var items = FXCollections.<Integer>observableArrayList();
                var text = MutableStateFlow.of("a");
                var on = MutableStateFlow.of(true);
                var list = MutableStateFlow.of(List.of(1, 2, 3));
                bindText(scope, label, text);
                bindEnabled(scope, label, on);
                bindVisible(scope, label, on);
                bindItems(scope, items, list);
                bind(scope, text, _ -> log.add(Platform.isFxApplicationThread()));
                assertThat(label.getText()).isEqualTo("a");
                withContext(Dispatchers.DEFAULT, () -> {
                    text.setValue("b");
                    on.setValue(false);
                    list.setValue(List.of(1, 4, 5, 3));
                });
                settle();
                assertThat(List.<Object>of(label.getText(), label.isDisabled(), label.isVisible(), items))
                        .containsExactly("b", true, false, List.of(1, 4, 5, 3));
            });
            assertThat(log).containsExactly(true, true);
        }

        @Test
        void twoWayBindingsCarryChangesBothWays() throws Exception {
            onFx(() -> {
                var field = new TextField();
                var box = new CheckBox();
                var text = MutableStateFlow.of("A");
                var on = MutableStateFlow.of(true);
                bindTextBothWays(scope, field, text, edit -> text.setValue(edit.toUpperCase(Locale.ROOT)));
                bindBothWays(scope, box.selectedProperty(), on);
                field.appendText("b");
                box.fire();
                settle();
                assertThat(List.<Object>of(text.value(), field.getText(), on.value()))
                        .containsExactly("AB", "AB", false);
                on.setValue(true);
                settle();
                assertThat(box.isSelected()).isTrue();
            });
        }
    }

    private static final class Click extends javafx.event.ActionEvent {
        private static final long serialVersionUID = 1;
        final String name;

        Click(String name) {
            this.name = name;
        }
    }
}
