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
import dev.weft.internal.bound.UiDispatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the toolkit modules share, on a toolkit that is one thread and one text field. */
class WidgetsTest {
    private final ExecutorService uiThread = Executors.newSingleThreadExecutor(
            Thread.ofPlatform().name("toy UI").daemon().factory());
    private final UiDispatcher dispatcher = new UiDispatcher("toy", uiThread) {
        @Override
        protected boolean isCurrentThread() {
            return Thread.currentThread().getName().equals("toy UI");
        }
    };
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
        uiThread.shutdown();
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
                    Editor.of(() -> text, this::setText, changed -> edits.listen(_ -> changed.run())));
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
