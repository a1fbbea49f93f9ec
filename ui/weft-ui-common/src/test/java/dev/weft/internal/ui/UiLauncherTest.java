package dev.weft.internal.ui;

import static dev.weft.Coroutines.runBlocking;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.channel.Channel;
import dev.weft.flow.MutableStateFlow;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What holds whether or not a coroutine can wait on the UI thread. */
class UiLauncherTest {
    private final ToyDispatcher dispatcher = new ToyDispatcher();
    private final UiLauncher ui = new UiLauncher(dispatcher);
    private final CoroutineScope scope = CoroutineScope.supervised();
    private final Channel<String> log = Channel.unlimited();

    /** Weft knows a real toolkit's thread from its module, and the toy's only once it has run a coroutine. */
    @BeforeEach
    void introduceThread() {
        runBlocking(dispatcher, () -> {});
    }

    @AfterEach
    void end() {
        scope.job().cancelAndJoin();
        dispatcher.thread.shutdown();
    }

    @Test
    void theFirstStepHasRunWhenALaunchOnTheUiThreadReturnsAndLaterOnesRunThereToo() {
        var state = MutableStateFlow.of("first");
        dispatcher.thread.execute(() -> {
            ui.launch(scope, onUi -> state.collect(value -> onUi.execute(() -> note(value))));
            note("launched");
        });
        assertThat(List.of(log.receive(), log.receive())).containsExactly("first", "launched");

        state.setValue("second");
        assertThat(log.receive()).isEqualTo("second");
    }

    @Test
    void aSetUpIsKeptUntilCancellationAndUndoneOnceOnTheUiThread() {
        Job keeper = ui.launch(
                scope,
                _ -> ui.keepUntilCancelled(() -> {
                    note("set up");
                    return () -> note("undone");
                }));
        assertThat(log.receive()).isEqualTo("set up");

        dispatcher.thread.execute(() -> {
            note("cancelling");
            keeper.cancel();
        });
        keeper.join();
        log.close();
        assertThat(log).containsExactly("cancelling", "undone");
    }

    private void note(String step) {
        log.trySend(dispatcher.isUiThread() ? step : step + ", off the UI thread");
    }
}
