package dev.weft;

import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.runner.ThreadState;
import dev.weft.internal.util.Arguments;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An immutable set of elements that a coroutine carries and its children inherit, at most one for each key: its
 * dispatcher, its name, its exception handler, thread state, and elements of your own.
 *
 * <p>A {@link Job} is not an element, so no context can cut a coroutine from its parent.
 */
public sealed interface CoroutineContext permits CoroutineContext.Element, Context {
    /** The context with no elements. */
    static CoroutineContext empty() {
        return Context.EMPTY;
    }

    /** An element that gives the thread-local this value wherever the coroutine runs, and restores it afterwards. */
    static <T extends @Nullable Object> CoroutineContext of(ThreadLocal<T> threadLocal, T value) {
        return ThreadState.element(Arguments.notNull(threadLocal, "threadLocal"), value);
    }

    /** An element that binds the scoped value around the coroutine and each of its children. */
    static <T extends @Nullable Object> CoroutineContext of(ScopedValue<T> scopedValue, T value) {
        return ThreadState.element(Arguments.notNull(scopedValue, "scopedValue"), value);
    }

    /** The element with this key, if there is one. */
    default <E extends Element> @Nullable E get(Key<E> key) {
        return Context.of(this).get(key);
    }

    /** The elements of both contexts. Where both have a key, the element of {@code other} wins. */
    default CoroutineContext plus(CoroutineContext other) {
        return Context.of(this).plus(other);
    }

    /** This context without the element that has this key. */
    default CoroutineContext minusKey(Key<?> key) {
        return Context.of(this).minusKey(key);
    }

    /** All the elements. */
    default List<Element> elements() {
        return Context.of(this).elements();
    }

    /** A context of one element. Implement it to carry values of your own. */
    non-sealed interface Element extends CoroutineContext {
        /** Its key, which must be a {@code Key} of this element's type, and always the same one. */
        Key<?> key();
    }

    /**
     * Names one kind of element. Keys are compared by identity, so keep each in a constant.
     *
     * @param <E> the kind of element
     */
    @SuppressWarnings("UnusedTypeParameter") // it types the result of get
    final class Key<E extends Element> {
        private final String name;

        /** Makes a new key. The name is only for messages. */
        public Key(String name) {
            this.name = Arguments.notNull(name, "name");
        }

        @Override
        public String toString() {
            return name;
        }
    }
}
