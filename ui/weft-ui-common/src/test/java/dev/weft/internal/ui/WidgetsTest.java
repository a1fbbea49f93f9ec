package dev.weft.internal.ui;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.yieldNow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.weft.Action;
import dev.weft.Job;
import dev.weft.channel.Channel;
import dev.weft.flow.MutableStateFlow;
import dev.weft.flow.WhileBusy;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the toolkit modules share, on a toolkit that is one thread and a few toys. */
class WidgetsTest {
    private final ToyDispatcher dispatcher = new ToyDispatcher();
    private final Widgets widgets = new Widgets(dispatcher);
    private final List<Consumer<String>> listeners = new ArrayList<>();
    private final Widgets.Source<String> edits = listener -> {
        listeners.add(listener);
        return () -> listeners.remove(listener);
    };
    private final List<String> log = new ArrayList<>();
    private String text = "";

    @AfterEach
    void everyListenerIsRemoved() {
        dispatcher.thread.shutdown();
        assertThat(listeners).isEmpty();
    }

    @Test
    void aBurstOfEventsWaitsForTheCollector() throws Exception {
        onUi(() -> {
            var collected = async(() -> widgets.events(edits).take(3).toList());
            settle();
            List.of("a", "b", "c", "d").forEach(this::setText);

            assertThat(collected.await()).containsExactly("a", "b", "c");
        });
    }

    @ParameterizedTest
    @CsvSource({"DROP, a a!", "KEEP_LATEST, a a! c c!", "QUEUE, a a! b b! c c!", "RESTART, a b c c!"})
    void thePolicyDecidesWhatBecomesOfEventsWhileTheHandlerIsBusy(WhileBusy policy, String trace) throws Exception {
        onUi(() -> {
            Channel<Boolean> permits = Channel.unlimited();
            widgets.handle(currentScope(), edits, policy, event -> {
                log.add(event);
                permits.receive();
                log.add(event + "!");
            });
            List<String> events = List.of("a", "b", "c");
            for (String event : events) {
                setText(event);
                settle();
            }
            events.forEach(_ -> permits.trySend(true));
            settle();

            assertThat(String.join(" ", log)).isEqualTo(trace);
        });
    }

    @Test
    void aBindingShowsThePresentValueAtOnceAndLaterOnesUntilCancelled() throws Exception {
        onUi(() -> {
            var state = MutableStateFlow.of("first");
            Job binding = widgets.bind(currentScope(), state, log::add);
            assertThat(log).containsExactly("first");

            state.setValue("second");
            settle();
            binding.cancelAndJoin();
            state.setValue("third");
            settle();
            assertThat(log).containsExactly("first", "second");
        });
    }

    @Test
    void aTwoWayBindingShowsWhatTheModelMadeOfAnEditAndEchoesNothing() throws Exception {
        onUi(() -> {
            var state = MutableStateFlow.of("A");
            Consumer<String> write = edit -> {
                log.add(edit);
                state.setValue(edit.toUpperCase(Locale.ROOT));
            };
            widgets.bindBothWays(
                    currentScope(),
                    state,
                    write,
                    Editor.of(() -> text, this::setText, changed -> edits.listen(_ -> changed.run()), _ -> () -> {}));
            assertThat(text).isEqualTo("A");

            settle();
            setText("Ab");
            settle();
            assertThat(text).isEqualTo("AB");

            state.setValue("C");
            settle();
            assertThat(text).isEqualTo("C");
            assertThat(log).containsExactly("Ab");
        });
    }

    @Test
    void aCommandFindsTheModelWithWhatWasTypedBeforeIt() throws Exception {
        onUi(() -> {
            var field = new ToyField();
            var state = MutableStateFlow.of("");
            widgets.bindBothWays(currentScope(), state, state::setValue, new TextEditor(field));
            Widgets.Source<String> clicks = listener -> edits.listen(click -> {
                listener.accept(click);
                log.add(state.value());
            });
            var command = async(() -> widgets.commands(clicks).first());
            settle();

            field.type('a');
            setText("save");
            assertThat(log).containsExactly("a");
            assertThat(command.await()).isEqualTo("save");
        });
    }

    @Test
    void noKeyIsLostWheneverTheModelAnswers() throws Exception {
        long seed = Long.getLong("weft.seed", 19);
        var random = new Random(seed);
        onUi(() -> {
            for (int round = 0; round < 40; round++) {
                var field = new ToyField();
                var state = MutableStateFlow.of("-9");
                Queue<String> inbox = new ArrayDeque<>();
                Job binding = widgets.bindBothWays(currentScope(), state, inbox::add, new TextEditor(field));
                for (char key = 'a'; key < 'g' || !inbox.isEmpty(); ) {
                    if (key < 'g' && (inbox.isEmpty() || random.nextBoolean())) {
                        field.type(key++);
                    } else {
                        state.setValue(inbox.remove().toUpperCase(Locale.ROOT));
                    }
                    settle();
                }
                assertThat(field).as("seed %d, round %d", seed, round).hasToString("ABCDEF|-9");
                binding.cancelAndJoin();
            }
        });
    }

    @Test
    void selectionsFollowTheirItems() throws Exception {
        onUi(() -> {
            var list = new ToyList();
            var items = MutableStateFlow.of(List.of("a", "b", "c"));
            var first = MutableStateFlow.of("b");
            var all = MutableStateFlow.of(List.of("b", "c"));
            widgets.bindItems(currentScope(), items, item -> item.charAt(0), () -> Widgets.Items.of(list, list));
            widgets.bindBothWays(currentScope(), first, first::setValue, SelectionEditor.single(list));
            widgets.bindBothWays(currentScope(), all, all::setValue, SelectionEditor.multiple(list));

            items.setValue(List.of("c", "x", "a", "b2"));
            settle();
            assertThat(first.value()).isEqualTo("b2");
            assertThat(all.value()).containsExactly("c", "b2");

            items.setValue(List.of("x", "a"));
            settle();
            assertThat(first.value()).isNull();
            assertThat(all.value()).isEmpty();
        });
    }

    @Test
    void theEndOfALifecycleBindingIsADisappearance() throws Exception {
        onUi(() -> {
            Job binding = widgets.bindLifecycle(
                    currentScope(), edits, () -> !text.isEmpty(), () -> log.add("+"), () -> log.add("-"));
            for (String next : List.of("a", "b", "", "c")) {
                setText(next);
                settle();
            }
            binding.cancelAndJoin();
            assertThat(log).containsExactly("+", "-", "+", "-");
        });
    }

    private void setText(String newText) {
        text = newText;
        List.copyOf(listeners).forEach(listener -> listener.accept(newText));
    }

    private void onUi(Action<Exception> body) throws Exception {
        assumeTrue(Boolean.getBoolean("weft.test.tuned"), "Waiting on a UI thread needs the flag");
        runBlocking(dispatcher, () -> {
            body.run();
            currentScope().job().children().forEach(Job::cancel);
        });
    }

    /** Lets the queued turns run, and those that they lead to. */
    private static void settle() {
        for (int turn = 0; turn < 30; turn++) {
            yieldNow();
        }
    }
}
