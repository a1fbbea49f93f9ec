package dev.weft.conformance;

import dev.weft.flow.Flow;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.internal.kernel.job.Failures;
import java.util.function.Consumer;

/** Builds and collects flows as operators do. The ways add checks, which would hide an operator's lack of one. */
final class Unguarded {
    private Unguarded() {}

    static <T> Flow<T> flow(Consumer<Consumer<T>> body) {
        return BaseFlow.cold(sink -> body.accept(value -> Failures.runUnchecked(() -> sink.accept(value))));
    }

    static <T> void collect(Flow<T> flow, Consumer<T> collector) {
        Failures.runUnchecked(() -> BaseFlow.run(flow, collector::accept));
    }
}
