package dev.weft.micrometer;

import static java.util.Objects.requireNonNull;

import dev.weft.Cancellable;
import dev.weft.ContextPropagator;
import io.micrometer.context.ContextRegistry;
import io.micrometer.context.ThreadLocalAccessor;
import io.micrometer.context.integration.Slf4jThreadLocalAccessor;
import io.micrometer.tracing.Tracer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives each coroutine what its launcher's thread had at the launch: the whole MDC, and every thread-local in
 * Micrometer's {@link ContextRegistry}, such as the current observation and Spring Security's user.
 *
 * <p>What a coroutine changes reaches the children that it launches afterwards, and nobody else. It keeps these values
 * until it ends; {@link ContextPropagator#none} launches one without them.
 */
public final class ContextPropagation {
    private static final List<Installation> INSTALLATIONS = new CopyOnWriteArrayList<>();
    private static final ThreadLocalAccessor<?> MDC = new Slf4jThreadLocalAccessor();

    /** Set while there is an installation. Guarded by the class. */
    private static @Nullable Cancellable registration;

    private ContextPropagation() {}

    /** Turns propagation on for the whole JVM, until the results of all calls have been cancelled. */
    public static Cancellable install() {
        return add(new Installation(null));
    }

    /** As {@link #install()}, and also carries a span that was opened on the tracer itself, with no observation. */
    @SuppressWarnings("exports") // only those who call this need Micrometer Tracing
    public static Cancellable install(Tracer tracer) {
        requireNonNull(tracer, "tracer must not be null");
        return add(new Installation(() -> new CarriedSpan(tracer.currentTraceContext())));
    }

    private static synchronized Cancellable add(Installation installation) {
        if (registration == null) {
            registration = ContextPropagator.register(ContextPropagation::capture);
        }
        INSTALLATIONS.add(installation);
        return () -> remove(installation);
    }

    private static synchronized void remove(Installation installation) {
        INSTALLATIONS.remove(installation);
        if (INSTALLATIONS.isEmpty() && registration != null) {
            registration.cancel();
            registration = null;
        }
    }

    /** The order matters: an observation sets the span, and a span writes to the MDC. */
    private static CarriedValues capture() {
        List<Carried> values = new ArrayList<>();
        for (ThreadLocalAccessor<?> accessor : ContextRegistry.getInstance().getThreadLocalAccessors()) {
            // The keys are constants, so the classes of an absent library are never loaded.
            switch (accessor.key() instanceof String key ? key : "") {
                case CarriedObservations.KEY -> values.addFirst(new CarriedObservations());
                case CarriedUser.KEY -> values.add(new CarriedUser());
                case Slf4jThreadLocalAccessor.KEY -> {}
                default -> values.add(new CarriedThreadLocal<>(accessor));
            }
        }
        for (Installation installation : INSTALLATIONS) {
            if (installation.span != null) {
                values.add(installation.span.get());
            }
        }
        values.add(new CarriedThreadLocal<>(MDC));
        return new CarriedValues(values);
    }

    /** One call of {@code install}. No two are equal. */
    private static final class Installation {
        final @Nullable Supplier<Carried> span;

        Installation(@Nullable Supplier<Carried> span) {
            this.span = span;
        }
    }
}
