package dev.weft.internal.util;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A first-in first-out queue in an array. Unlike {@code ArrayDeque} it holds {@code null}, and gives its memory back
 * after a burst. Not thread-safe.
 *
 * @param <E> the elements
 */
public final class RingQueue<E extends @Nullable Object> {
    private static final int MIN_CAPACITY = 4;
    private static final int KEPT_CAPACITY = 1024;

    private @Nullable Object[] slots = new Object[MIN_CAPACITY];
    private int head;
    private int size;

    public int size() {
        return size;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    public void add(E element) {
        if (size == slots.length) {
            resize(Math.multiplyExact(size, 2));
        }
        slots[(head + size++) & (slots.length - 1)] = element;
    }

    /** Takes the oldest element. The queue must not be empty. */
    public E remove() {
        E element = get(0);
        slots[head] = null;
        head = (head + 1) & (slots.length - 1);
        if (--size < slots.length / 16 && slots.length > KEPT_CAPACITY) {
            resize(slots.length / 4);
        }
        return element;
    }

    /** Takes out the unwanted elements, and keeps the order of the rest. */
    public void removeIf(Predicate<? super E> unwanted) {
        for (int left = size; left > 0; left--) {
            E element = remove();
            if (!unwanted.test(element)) {
                add(element);
            }
        }
    }

    /** The element that has this many older ones. */
    @SuppressWarnings({"unchecked", "NullAway"}) // only elements are stored
    public E get(int index) {
        return (E) slots[(head + index) & (slots.length - 1)];
    }

    private void resize(int capacity) {
        @Nullable Object[] resized = new Object[capacity];
        int beforeWrap = Math.min(size, slots.length - head);
        System.arraycopy(slots, head, resized, 0, beforeWrap);
        System.arraycopy(slots, 0, resized, beforeWrap, size - beforeWrap);
        slots = resized;
        head = 0;
    }
}
