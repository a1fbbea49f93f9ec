package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.onCancel;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withContext;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CleanStartTest extends TracedTest {
    private static final ThreadLocal<String> LOCAL = new ThreadLocal<>();
    private static final ThreadLocal<String> INHERITABLE = new InheritableThreadLocal<>();

    private final ClassLoader launchers = new ClassLoader("launcher's", null) {};

    private static void dirtyThread() {
        Thread thread = Thread.currentThread();
        LOCAL.set("dirt");
        INHERITABLE.set("dirt");
        thread.setName("dirt");
        thread.setUncaughtExceptionHandler((_, _) -> {});
        thread.setContextClassLoader(new ClassLoader("dirt", null) {});
        thread.interrupt();
    }

    private static List<Object> threadState() {
        Thread thread = Thread.currentThread();
        return Arrays.asList(
                LOCAL.get(),
                INHERITABLE.get(),
                thread.getName(),
                thread.getUncaughtExceptionHandler() instanceof ThreadGroup,
                thread.getContextClassLoader(),
                thread.isInterrupted());
    }

    private static ClassLoader currentLoader() {
        return Thread.currentThread().getContextClassLoader();
    }

    private static <T> T withLoader(ClassLoader loader, Supplier<T> body) {
        ClassLoader before = currentLoader();
        Thread.currentThread().setContextClassLoader(loader);
        try {
            return body.get();
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void coroutineFindsNothingOfEarlierOnesOrOfTheirCompletionHandlers(Dispatcher dispatcher) {
        Set<List<Object>> found = ConcurrentHashMap.newKeySet();
        Action<?> body = () -> {
            found.add(threadState());
            dirtyThread();
        };
        Action<RuntimeException> crowd = () -> {
            INHERITABLE.set("the launcher's");
            for (int i = 0; i < 200; i++) {
                launch(body);
                launch(() -> currentJob().invokeOnCompletion(_ -> dirtyThread()));
                launch(Start.UNDISPATCHED, body);
            }
        };
        withContext(dispatcher, () -> launch(crowd));
        withContext(dispatcher, crowd);
        INHERITABLE.remove();
        assertThat(found).containsExactly(Arrays.asList(null, null, "weft", true, currentLoader(), false));
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void coroutineHasItsLaunchersClassLoader(Dispatcher dispatcher) {
        try (var scope = CoroutineScope.create(dispatcher)) {
            for (Start start : Start.values()) {
                var loaders = withLoader(
                        launchers,
                        () -> scope.async(
                                start,
                                () -> List.of(
                                        currentLoader(),
                                        async(() -> currentLoader()).await())));
                assertThat(loaders.await()).containsExactly(launchers, launchers);
            }
            assertThat(withLoader(null, () -> scope.async(() -> currentLoader()))
                            .await())
                    .isNull();
        }
    }

    @Test
    void hookHasTheClassLoaderOfItsCoroutine() {
        List<ClassLoader> seen = new CopyOnWriteArrayList<>();
        Action<?> hook = () -> seen.add(currentLoader());
        withLoader(
                launchers,
                () -> coroutineScope(() -> launch(() -> {
                    Job job = currentJob();
                    onCancel(hook, () -> job.cancel());
                })));
        assertThat(seen).containsExactly(launchers);
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void noClassLoaderIsKeptAfterwardsEvenByAJobThatIs(Dispatcher dispatcher) {
        List<Job> kept = new ArrayList<>();
        try (var scope = CoroutineScope.create(dispatcher)) {
            RetentionTest.awaitCollected(5, value -> {
                var loader = new ClassLoader(null) {
                    @Override
                    public String toString() {
                        return "the loader of " + value;
                    }
                };
                withLoader(loader, () -> {
                    kept.add(scope.launch(() -> LOCAL.set(currentLoader().toString())));
                    kept.getLast().join();
                    kept.add(scope.launch(Start.LAZY, () -> {}));
                    kept.getLast().cancelAndJoin();
                    return null;
                });
            });
        }
        assertThat(kept).hasSize(10).allMatch(Job::isCompleted);
    }

    @Test
    void usersThreadIsNeverCleared() {
        LOCAL.set("mine");
        List<Object> before = threadState();
        runBlocking(() -> launch(CleanStartTest::dirtyThread).join());
        assertThat(threadState()).isEqualTo(before);
    }

    @Test
    void boundThreadIsNeverClearedAndBorrowsALoaderOnlyIfItHasNoneOfItsOwn() {
        var own = new ClassLoader("own", null) {};
        try (var bound = Dispatchers.newSingleThread("bound")) {
            Thread thread = withContext(bound, () -> {
                LOCAL.set("kept");
                return Thread.currentThread();
            });
            assertThat(withLoader(launchers, () -> withContext(bound, () -> currentLoader())))
                    .isSameAs(launchers);
            assertThat(thread.getContextClassLoader()).isSameAs(ClassLoader.getSystemClassLoader());

            thread.setContextClassLoader(own);
            assertThat(withLoader(launchers, () -> withContext(bound, () -> threadState())))
                    .isEqualTo(Arrays.asList("kept", null, "bound", true, own, false));
        }
    }
}
