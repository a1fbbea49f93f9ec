package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitAll;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.timeLeft;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.flow.Flow;
import dev.weft.sync.Batcher;
import dev.weft.sync.SingleFlight;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CarriedVariablesTest extends TracedTest {
    private static final ScopedValue<String> USER = ScopedValue.newInstance();
    private static final ScopedValue<String> TENANT = ScopedValue.newInstance();
    private static final ThreadLocal<String> TRACE = new ThreadLocal<>();

    private final List<Cancellable> registrations = List.of(
            ContextPropagator.register(ContextPropagator.of(USER, TENANT)),
            ContextPropagator.register(ContextPropagator.of(TRACE)));

    @AfterEach
    void unregister() {
        registrations.forEach(Cancellable::cancel);
        TRACE.remove();
    }

    private static String state() {
        return USER.orElse("-") + " " + TENANT.orElse("-") + " " + TRACE.get();
    }

    @Test
    void eachCoroutineHasWhatItsLauncherHadAtTheLaunch() {
        Explored.everyWay(
                20,
                somewhere -> somewhere.cancel(() -> {
                    TRACE.set("one");
                    Deferred<String> ann = ScopedValue.where(USER, "ann")
                            .call(() -> async(() -> {
                                delay(1);
                                return ScopedValue.where(TENANT, "shop")
                                        .call(() -> async(() -> state()).await());
                            }));
                    TRACE.set("two");
                    Deferred<String> nobody = async(() -> state());
                    assertThat(awaitAll(ann, nobody)).containsExactly("ann shop one", "- - two");
                }));
    }

    @Test
    void theyReachAnotherThreadAndTheProducerOfAFlowAndLeaveNothingThere() {
        try (var thread = Dispatchers.newSingleThread("other")) {
            TRACE.set("one");
            ScopedValue.where(USER, "ann").run(() -> {
                log(withContext(thread, () -> state()));
                log(Flow.of(1).map(_ -> state()).buffer(1).single());
            });
            log(withContext(thread.plus(ContextPropagator.none()), () -> state()));
        }
        assertTrace("ann - one", "ann - one", "- - null");
    }

    @Test
    void sharedLoadsHaveNoCallersUserTraceOrDeadline() {
        runTest(() -> {
            SingleFlight<Integer, String> flights = SingleFlight.create(currentScope());
            Batcher<Integer, String> batches =
                    Batcher.create(currentScope(), 1, ofMillis(1), _ -> Map.of(1, state() + " " + timeLeft()));
            TRACE.set("one");
            ScopedValue.where(USER, "ann")
                    .run(() -> withTimeout(NEVER, () -> {
                        log(flights.get(1, () -> state() + " " + timeLeft()));
                        log(batches.get(1));
                    }));
        });
        assertTrace("- - null Optional.empty", "- - null Optional.empty");
    }
}
