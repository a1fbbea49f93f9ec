package dev.weft.sync;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.test.TestCoroutines.advanceUntilIdle;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CoroutineScope;
import dev.weft.Deferred;
import dev.weft.Explored;
import dev.weft.flow.Flow;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class BatcherTest {
    private final List<String> batches = new CopyOnWriteArrayList<>();

    /** A batch takes 100 ms. It fails for key 13, and has no value for key 0. */
    private Batcher<Integer, String> batcher(CoroutineScope scope) {
        return Batcher.create(scope, 3, ofMillis(10), keys -> {
            batches.add(keys + " at " + currentTime().toMillis());
            delay(100);
            if (keys.contains(13)) {
                throw new IllegalStateException("unlucky");
            }
            return keys.stream().filter(key -> key != 0).collect(Collectors.toMap(key -> key, key -> "v" + key));
        });
    }

    private static List<String> getAll(Batcher<Integer, String> batcher, Integer... keys) {
        return Flow.of(keys)
                .mapConcurrent(keys.length, key -> {
                    try {
                        return batcher.get(key);
                    } catch (IllegalStateException | NoSuchElementException failure) {
                        return failure.getMessage().split("\\.", -1)[0];
                    }
                })
                .toList();
    }

    @Test
    void aBatchLeavesWhenItHasEnoughDistinctKeysOrHasWaitedLongEnough() {
        runTest(() -> {
            var batcher = batcher(currentScope());
            launch(() -> {
                delay(9);
                batcher.get(5);
            });
            assertThat(getAll(batcher, 2, 2, 1, 3, 4)).containsExactly("v2", "v2", "v1", "v3", "v4");
        });
        assertThat(batches).containsExactly("[2, 1, 3] at 0", "[4, 5] at 10");
    }

    @Test
    void aFailureStaysWithItsBatchAndAMissingKeyWithItsCaller() {
        runTest(() -> assertThat(getAll(batcher(currentScope()), 1, 13, 2, 0, 3))
                .containsExactly("unlucky", "unlucky", "unlucky", "The batch has no value for the key 0", "v3"));
    }

    @Test
    void aKeyWhoseCallersHaveAllLeftIsTakenOut() {
        runTest(() -> {
            var batcher = batcher(currentScope());
            launch(() -> withTimeoutOrNull(ofMillis(5), () -> getAll(batcher, 1, 2)));
            delay(1);
            assertThat(batcher.get(2)).isEqualTo("v2");
        });
        assertThat(batches).containsExactly("[2] at 10");
    }

    @Test
    void aBatchWithNoCallerLeftIsNotLoadedOrIsCancelled() {
        runTest(() -> {
            coroutineScope(() -> {
                var batcher = batcher(currentScope());
                withTimeoutOrNull(ofMillis(5), () -> batcher.get(1));
                withTimeoutOrNull(ofMillis(20), () -> batcher.get(2));
            });
            assertThat(currentTime()).hasMillis(25);
        });
        assertThat(batches).containsExactly("[2] at 15");
    }

    @Test
    void badArgumentsAreNamed() {
        runTest(() -> {
            assertThatThrownBy(() -> Batcher.create(currentScope(), 0, ofMillis(1), _ -> Map.of()))
                    .hasMessageStartingWith("maxSize must");
            assertThatThrownBy(() -> Batcher.create(currentScope(), 1, ofMillis(-1), _ -> Map.of()))
                    .hasMessageStartingWith("maxWait must");
            assertThatThrownBy(() -> Batcher.create(currentScope(), 1, Duration.ZERO, _ -> null)
                            .get(1))
                    .hasMessage("The map of a batch must not be null");
        });
    }

    @Test
    void callersThatStayGetTheirValuesWhateverHappensToTheOthers() {
        Explored.everyWay(200, somewhere -> {
            var scope = CoroutineScope.create();
            var batcher = batcher(scope);
            Deferred<List<String>> stay = async(() -> {
                delay(10);
                return getAll(batcher, 1, 4, 5, 6);
            });
            somewhere.cancel(() -> {
                launch(() -> batcher.get(2));
                withTimeoutOrNull(ofMillis(10), () -> batcher.get(1));
            });
            assertThat(stay.await()).containsExactly("v1", "v4", "v5", "v6");
            advanceUntilIdle();
            assertThat(scope.job().children()).isEmpty();
        });
    }
}
