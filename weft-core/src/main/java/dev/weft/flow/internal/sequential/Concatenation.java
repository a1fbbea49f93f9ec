package dev.weft.flow.internal.sequential;

import dev.weft.flow.Flow;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.flow.internal.Sink;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import java.util.ArrayDeque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Flows that are collected one after another. Nested ones are unfolded in a loop, so no number of calls to
 * {@code concat} overflows the stack.
 *
 * @param <T> the values
 */
public final class Concatenation<T extends @Nullable Object> extends BaseFlow<T> {
    private final List<Flow<? extends T>> parts;

    public Concatenation(List<Flow<? extends T>> parts) {
        this.parts = parts;
    }

    @Override
    public void run(Sink<T> sink) throws Exception {
        var pending = new ArrayDeque<Flow<? extends T>>(parts);
        while (!pending.isEmpty()) {
            Flow<? extends T> next = pending.pop();
            if (next instanceof Concatenation<? extends T> nested) {
                nested.parts.reversed().forEach(pending::push);
            } else {
                BaseFlow.<T>run(next, sink);
                CoroutineRunner.checkActive();
            }
        }
    }
}
