package dev.weft.flow;

import dev.weft.internal.kernel.Failures;
import java.util.function.Consumer;

/** Builds and collects flows as operators do. The public ways add checks, which would hide an operator's lack of one. */
public final class Unguarded {
    private Unguarded() {}

    public static <T> Flow<T> flow(Consumer<Consumer<T>> body) {
        return BaseFlow.cold(sink -> body.accept(value -> Failures.runUnchecked(() -> sink.accept(value))));
    }

    public static <T> void collect(Flow<T> flow, Consumer<T> collector) {
        Failures.runUnchecked(() -> BaseFlow.run(flow, collector::accept));
    }
}
