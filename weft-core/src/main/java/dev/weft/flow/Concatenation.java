package dev.weft.flow;

import dev.weft.internal.kernel.Strand;
import java.util.ArrayDeque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Flows that are collected one after another. Nested ones are unfolded in a loop, so no number of calls to
 * {@code concat} overflows the stack.
 *
 * @param <T> the values
 */
final class Concatenation<T extends @Nullable Object> extends BaseFlow<T> {
    private final List<Flow<? extends T>> parts;

    Concatenation(List<Flow<? extends T>> parts) {
        this.parts = parts;
    }

    @Override
    void run(Sink<T> sink) throws Exception {
        var pending = new ArrayDeque<Flow<? extends T>>(parts);
        while (!pending.isEmpty()) {
            Flow<? extends T> next = pending.pop();
            if (next instanceof Concatenation<? extends T> nested) {
                nested.parts.reversed().forEach(pending::push);
            } else {
                BaseFlow.<T>run(next, sink);
                Strand.checkActive();
            }
        }
    }
}
