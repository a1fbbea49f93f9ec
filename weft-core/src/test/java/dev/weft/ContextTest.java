package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.currentContext;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.supervisorScope;
import static dev.weft.Coroutines.withContext;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ContextTest extends TracedTest {
    private static final ThreadLocal<String> LOCAL = ThreadLocal.withInitial(() -> "unset");
    private static final ScopedValue<String> SCOPED = ScopedValue.newInstance();

    private record User(String name) implements CoroutineContext.Element {
        static final Key<User> KEY = new Key<>("user");

        @Override
        public Key<?> key() {
            return KEY;
        }
    }

    private record Installing(String value) implements ThreadContextElement<String> {
        static final Key<Installing> KEY = new Key<>("installing");

        @Override
        public Key<?> key() {
            return KEY;
        }

        @Override
        public String updateThreadContext() {
            String previous = LOCAL.get();
            LOCAL.set(value);
            return previous;
        }

        @Override
        public void restoreThreadContext(String previous) {
            LOCAL.set(previous);
        }
    }

    /** One way to bind a value to a thread through the context, and to read it back. */
    record Binding(Function<String, CoroutineContext> to, Supplier<String> read) {}

    static Stream<Named<Binding>> bindings() {
        return Stream.of(
                named("thread-local", new Binding(value -> CoroutineContext.of(LOCAL, value), LOCAL::get)),
                named("own element", new Binding(Installing::new, LOCAL::get)),
                named(
                        "scoped value",
                        new Binding(value -> CoroutineContext.of(SCOPED, value), () -> SCOPED.orElse("unset"))));
    }

    @Test
    void rightElementReplacesTheLeftOneWithTheSameKey() {
        var context = new User("a").plus(new CoroutineName("n")).plus(new User("b"));
        assertThat(context.get(User.KEY)).isEqualTo(new User("b"));
        assertThat(context.get(Dispatcher.KEY)).isNull();
        assertThat(context.elements()).hasSize(2);
        assertThat(context.minusKey(User.KEY).elements()).singleElement().isEqualTo(new CoroutineName("n"));
        assertThat(CoroutineContext.empty().plus(CoroutineContext.empty()).elements())
                .isEmpty();
    }

    @Test
    void childrenInheritAndOverride() {
        runBlocking(new User("parent").plus(new CoroutineName("outer")), () -> {
            launch(new CoroutineName("inner"), () -> launch(this::logContext)).join();
            withContext(new User("block"), () -> launch(this::logContext));
            logContext();
        });
        assertTrace("parent inner", "block outer", "parent outer");
    }

    private void logContext() {
        log(currentContext().get(User.KEY).name() + " "
                + currentContext().get(CoroutineName.KEY).name());
    }

    @ParameterizedTest
    @MethodSource("bindings")
    void bindingHoldsAcrossWaitsAndIsRestored(Binding binding) {
        runBlocking(binding.to().apply("a"), () -> {
            log(binding.read().get());
            withContext(binding.to().apply("b"), () -> {
                log(binding.read().get());
                delay(1);
                log(binding.read().get());
                log(async(Dispatchers.IO, () -> "child " + binding.read().get()).await());
            });
            log(binding.read().get());
        });
        log(binding.read().get());
        assertTrace("a", "b", "b", "child b", "a", "unset");
    }

    @ParameterizedTest
    @MethodSource("bindings")
    void coroutineResumedFromInsideABlockNeverSeesItsBinding(Binding binding) {
        runBlocking(() -> {
            var gate = CompletableJob.create();
            launch(Dispatchers.UNCONFINED, () -> {
                gate.join();
                log(binding.read().get());
            });
            withContext(binding.to().apply("b"), () -> gate.complete());
        });
        assertTrace("unset");
    }

    @ParameterizedTest
    @MethodSource("bindings")
    void bindingOfAFailedCoroutineNeverReachesTheNext(Binding binding) {
        runBlocking(() -> supervisorScope(() -> {
            launch(binding.to().apply("b").plus(handler), () -> raise(first));
            launch(() -> log(binding.read().get()));
        }));
        assertTrace("unset");
    }

    @Test
    void bindingsOfDifferentVariablesCoexist() {
        var other = new ThreadLocal<String>();
        var context = CoroutineContext.of(LOCAL, "a")
                .plus(CoroutineContext.of(other, "b"))
                .plus(CoroutineContext.of(SCOPED, "c"));
        runBlocking(() -> launch(context, () -> log(LOCAL.get() + other.get() + SCOPED.get())));
        assertTrace("abc");
    }

    @Test
    void elementThatCannotBeInstalledFailsTheBlockAndUndoesTheOthers() {
        var broken = ThreadLocal.<String>withInitial(() -> raise(first));
        var context = new Installing("b").plus(CoroutineContext.of(broken, "x"));
        runBlocking(() -> {
            assertThatThrownBy(() -> withContext(context, () -> log("ran"))).isSameAs(first);
            log(LOCAL.get());
        });
        assertThatThrownBy(() -> runBlocking(() -> launch(context, () -> log("ran"))))
                .isSameAs(first);
        assertTrace("unset");
    }
}
