package dev.weft.micrometer;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Cancellable;
import dev.weft.CoroutineScope;
import io.micrometer.context.ContextRegistry;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** One accessor that throws hides no other. */
class ThrowingAccessorsTest {
    private final RuntimeException first = new IllegalStateException("first");
    private final RuntimeException second = new IllegalStateException("second");
    private final Cancellable installation = ContextPropagation.install();

    @AfterEach
    void uninstall() {
        installation.cancel();
        ContextRegistry.getInstance().removeThreadLocalAccessor("outer");
        ContextRegistry.getInstance().removeThreadLocalAccessor("inner");
    }

    /** Only the test's thread has a value, so a coroutine sets it and then resets it. */
    private static void register(String key, Consumer<String> set, RuntimeException inReset) {
        Thread own = Thread.currentThread();
        ContextRegistry.getInstance()
                .registerThreadLocalAccessor(
                        key, () -> own.equals(Thread.currentThread()) ? "value" : null, set, () -> {
                            throw inReset;
                        });
    }

    private void assertCoroutineFailsWithBoth() {
        assertThatThrownBy(CoroutineScope.global().async(() -> true)::await)
                .isSameAs(first)
                .hasSuppressedException(second);
    }

    @Test
    void onTheWayIn() {
        register("outer", _ -> {}, second);
        register(
                "inner",
                _ -> {
                    throw first;
                },
                first);
        assertCoroutineFailsWithBoth();
    }

    @Test
    void onTheWayOut() {
        register("outer", _ -> {}, second);
        register("inner", _ -> {}, first);
        assertCoroutineFailsWithBoth();
    }
}
