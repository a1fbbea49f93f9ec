package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.withTimeout;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Idle workers, carriers, timers, dispatchers and scopes keep nothing of finished work, not even of the last. */
class RetentionTest extends TracedTest {
    private static final ThreadLocal<Object> LOCAL = new ThreadLocal<>();
    private static final ScopedValue<Object> SCOPED = ScopedValue.newInstance();

    /** Gives fresh objects to the action, and waits until all have been collected. A leak runs into the time limit. */
    static void awaitCollected(int count, Consumer<Object> use) {
        List<WeakReference<Object>> watched = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            watched.add(usedOnce(use));
        }
        while (!watched.isEmpty()) {
            System.gc();
            delay(1); // a thread may still be on its way out of the last coroutine
            watched.removeIf(reference -> reference.refersTo(null));
        }
    }

    private static WeakReference<Object> usedOnce(Consumer<Object> use) {
        var value = new Object();
        use.accept(value);
        return new WeakReference<>(value);
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void resultsFailuresAndContextsBecomeGarbageWhileTheirScopeLivesOn(Dispatcher dispatcher) {
        try (var scope = CoroutineScope.supervised(dispatcher)) {
            awaitCollected(10, value -> {
                var context = CoroutineContext.of(LOCAL, value).plus(CoroutineContext.of(SCOPED, value));
                var result = scope.async(
                        () -> withTimeout(NEVER, () -> async(() -> value).await()));
                assertThat(result.await()).isSameAs(value);
                scope.async(() -> raise(new Carrying(value))).join();
                scope.launch(context, () -> delay(1)).join();
                scope.launch(context, Start.UNDISPATCHED, () -> delay(NEVER)).cancelAndJoin();
                scope.launch(context, Start.LAZY, () -> {}).cancelAndJoin();
            });
            assertThat(scope.isActive()).isTrue();
        }
    }

    @Test
    void threadsKeepNothingOfTheThreadThatFirstUsedWeft() throws Exception {
        assertThat(ChildJvm.run(List.of(), FirstUser.class)).containsExactly("collected");
    }

    private static final class Carrying extends RuntimeException {
        private static final long serialVersionUID = 1L;

        @SuppressWarnings("UnusedVariable") // it only keeps the value reachable
        final transient Object value;

        Carrying(Object value) {
            this.value = value;
        }
    }

    static final class FirstUser {
        private static final ThreadLocal<Object> INHERITED = new InheritableThreadLocal<>();

        private FirstUser() {}

        public static void main(String[] arguments) throws InterruptedException {
            WeakReference<ClassLoader> loader = useFromAnotherThread();
            while (!loader.refersTo(null)) {
                System.gc();
            }
            System.out.println("collected");
        }

        private static WeakReference<ClassLoader> useFromAnotherThread() throws InterruptedException {
            var loader = new URLClassLoader(new URL[0]);
            var user = new Thread(() -> {
                INHERITED.set(loader);
                Coroutines.coroutineScope(() -> {
                    Coroutines.launch(() -> delay(1));
                    delay(1);
                });
            });
            user.setContextClassLoader(loader);
            user.start();
            user.join();
            return new WeakReference<>(loader);
        }
    }
}
