package dev.weft.micrometer;

import static java.util.Objects.requireNonNull;

import io.micrometer.tracing.CurrentTraceContext;
import io.micrometer.tracing.TraceContext;
import org.jspecify.annotations.Nullable;

/** A tracer's current span. */
final class CarriedSpan implements Carried {
    private final CurrentTraceContext current;
    private @Nullable TraceContext span;
    private CurrentTraceContext.@Nullable Scope scope;

    CarriedSpan(CurrentTraceContext current) {
        this.current = current;
        this.span = current.context();
    }

    @Override
    public void enter() {
        scope = current.newScope(span);
    }

    @Override
    public void leave() {
        span = current.context();
        requireNonNull(scope).close();
    }
}
