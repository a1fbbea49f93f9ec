package dev.weft.internal.kernel;

import dev.weft.CoroutineContext;
import dev.weft.CoroutineContext.Element;
import dev.weft.ThreadContextElement;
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
    static boolean differs(Context outer, Context inner) {
        if (outer.others != inner.others) {
            for (Element element : inner.others) {
                if (element instanceof ThreadContextElement || element instanceof ScopedValueElement) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Calls the body with the state that {@code inner} adds to {@code outer}, whose state the thread already has. */
    static <T extends @Nullable Object> T call(Strand strand, Context outer, Context inner, Callable<T> body)
            throws Exception {
        return call(strand, outer, inner.others, 0, body);
    }

    /** Calls the body with elements that belong to no context. */
    static <T extends @Nullable Object> T call(Strand strand, Element[] elements, Callable<T> body) throws Exception {
        return call(strand, Context.EMPTY, elements, 0, body);
    }

    private static <T extends @Nullable Object> T call(
            Strand strand, Context outer, Element[] elements, int from, Callable<T> body) throws Exception {
        for (int i = from; i < elements.length; i++) {
            int next = i + 1;
            if (elements[i] instanceof ThreadContextElement<?> element && !outer.holds(element)) {
                var applied = new Applied<>(strand, element);
                T result;
                try {
                    result = call(strand, outer, elements, next, body);
                } catch (Throwable first) {
                    applied.closeAfter(first);
                    throw first;
                }
                applied.close();
                return result;
            }
            if (elements[i] instanceof ScopedValueElement<?> element && !outer.holds(element)) {
                return element.binding().call(() -> call(strand, outer, elements, next, body));
            }
        }
        return body.call();
    }

    /** Takes the strand's state off its thread, which is about to run something else. */
    static void lift(Strand strand) {
        for (Applied<?> applied = strand.threadState; applied != null; applied = applied.outer) {
            strand.guarded(applied::restore);
        }
    }

    /** Undoes {@link #lift}. */
    static void reapply(Strand strand) {
        reapply(strand, strand.threadState);
    }

    private static void reapply(Strand strand, @Nullable Applied<?> applied) {
        if (applied != null) {
            reapply(strand, applied.outer);
            strand.guarded(applied::update);
        }
    }

    /** An element that is in force on a strand, linked to those applied before it. */
    static final class Applied<S extends @Nullable Object> {
        private final Strand strand;
        private final ThreadContextElement<S> element;
        private final @Nullable Applied<?> outer;
        private S previous;

        private Applied(Strand strand, ThreadContextElement<S> element) {
            this.strand = strand;
            this.element = element;
            this.outer = strand.threadState;
            this.previous = element.updateThreadContext();
            strand.threadState = this;
        }

        private void update() {
            previous = element.updateThreadContext();
        }

        private void restore() {
            element.restoreThreadContext(previous);
        }

        private void close() {
            strand.threadState = outer;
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
