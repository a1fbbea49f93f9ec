package dev.weft.internal.kernel.runner;

import dev.weft.CoroutineContext;
import dev.weft.CoroutineContext.Element;
import dev.weft.ThreadContextElement;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.Failures;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Puts the thread-locals, scoped values and other thread state of a context in place around a body. */
public final class ThreadState {
    /** One key for each thread-local and scoped value, so that a later element for it replaces an earlier one. */
    private static final Map<Object, CoroutineContext.Key<Element>> KEYS =
            Collections.synchronizedMap(new WeakHashMap<>());

    private ThreadState() {}

    public static <T extends @Nullable Object> CoroutineContext element(ThreadLocal<T> threadLocal, T value) {
        return new ThreadLocalElement<>(keyFor(threadLocal, "ThreadLocal"), threadLocal, value);
    }

    public static <T extends @Nullable Object> CoroutineContext element(ScopedValue<T> scopedValue, T value) {
        return new ScopedValueElement<>(keyFor(scopedValue, "ScopedValue"), scopedValue, value);
    }

    private static CoroutineContext.Key<Element> keyFor(Object variable, String name) {
        return KEYS.computeIfAbsent(variable, _ -> new CoroutineContext.Key<>(name));
    }

    /** Whether going from one context to the other may need {@link #call}. */
    @SuppressWarnings("ReferenceEquality")
    public static boolean differs(Context outer, Context inner) {
        if (outer.others() != inner.others()) {
            for (Element element : inner.others()) {
                if (element instanceof ThreadContextElement || element instanceof ScopedValueElement) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Calls the body with the state that {@code inner} adds to {@code outer}, whose state the thread already has. */
    public static <T extends @Nullable Object> T call(
            CoroutineRunner runner, Context outer, Context inner, Callable<T> body) throws Exception {
        return call(runner, outer, inner.others(), 0, body);
    }

    /** Calls the body with elements that belong to no context. */
    public static <T extends @Nullable Object> T call(CoroutineRunner runner, Element[] elements, Callable<T> body)
            throws Exception {
        return call(runner, Context.EMPTY, elements, 0, body);
    }

    private static <T extends @Nullable Object> T call(
            CoroutineRunner runner, Context outer, Element[] elements, int from, Callable<T> body) throws Exception {
        for (int i = from; i < elements.length; i++) {
            int next = i + 1;
            if (elements[i] instanceof CapturedState captured && captured.bindings != null) {
                return captured.bindings.call(() -> call(runner, outer, elements, next, body));
            }
            if (elements[i] instanceof ThreadContextElement<?> element && !outer.holds(element)) {
                var applied = new Applied<>(runner, element);
                T result;
                try {
                    result = call(runner, outer, elements, next, body);
                } catch (Throwable first) {
                    applied.closeAfter(first);
                    throw first;
                }
                applied.close();
                return result;
            }
            if (elements[i] instanceof ScopedValueElement<?> element && !outer.holds(element)) {
                return element.binding().call(() -> call(runner, outer, elements, next, body));
            }
        }
        return body.call();
    }

    /** Takes the runner's state off its thread, which is about to run something else. */
    static void lift(CoroutineRunner runner) {
        for (Applied<?> applied = runner.threadState; applied != null; applied = applied.outer) {
            runner.guarded(applied::restore);
        }
    }

    /** Undoes {@link #lift}. */
    static void reapply(CoroutineRunner runner) {
        reapply(runner, runner.threadState);
    }

    private static void reapply(CoroutineRunner runner, @Nullable Applied<?> applied) {
        if (applied != null) {
            reapply(runner, applied.outer);
            runner.guarded(applied::update);
        }
    }

    /** An element that is in force on a runner, linked to those applied before it. */
    static final class Applied<S extends @Nullable Object> {
        private final CoroutineRunner runner;
        private final ThreadContextElement<S> element;
        private final @Nullable Applied<?> outer;
        private S previous;

        private Applied(CoroutineRunner runner, ThreadContextElement<S> element) {
            this.runner = runner;
            this.element = element;
            this.outer = runner.threadState;
            this.previous = element.updateThreadContext();
            runner.threadState = this;
        }

        private void update() {
            previous = element.updateThreadContext();
        }

        private void restore() {
            element.restoreThreadContext(previous);
        }

        private void close() {
            runner.threadState = outer;
            restore();
        }

        private void closeAfter(Throwable first) {
            try {
                close();
            } catch (Throwable later) {
                Failures.keepUnder(first, later);
            }
        }
    }

    private record ThreadLocalElement<T extends @Nullable Object>(
            CoroutineContext.Key<?> key, ThreadLocal<T> variable, T value) implements ThreadContextElement<T> {
        @Override
        public T updateThreadContext() {
            T previous = variable.get();
            variable.set(value);
            return previous;
        }

        @Override
        public void restoreThreadContext(T previous) {
            variable.set(previous);
        }

        @Override
        public String toString() {
            return "ThreadLocal(" + value + ")";
        }
    }

    private record ScopedValueElement<T extends @Nullable Object>(
            CoroutineContext.Key<?> key, ScopedValue<T> variable, T value) implements Element {
        ScopedValue.Carrier binding() {
            return ScopedValue.where(variable, value);
        }

        @Override
        public String toString() {
            return "ScopedValue(" + value + ")";
        }
    }
}
