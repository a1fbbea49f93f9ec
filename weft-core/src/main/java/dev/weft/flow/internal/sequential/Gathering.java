package dev.weft.flow.internal.sequential;

import dev.weft.CancelledError;
import dev.weft.flow.Flow;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.flow.internal.EarlyStop;
import dev.weft.flow.internal.Sink;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import java.util.function.BooleanSupplier;
import java.util.stream.Gatherer;
import org.jspecify.annotations.Nullable;

/**
 * A flow's collector as a gatherer sees it. A gatherer expects {@code false} from a collector that wants no more, so what
 * the collector throws is held until the gatherer has returned.
 *
 * @param <R> the results
 */
public final class Gathering<R extends @Nullable Object> implements Gatherer.Downstream<R> {
    private final Sink<R> sink;
    private @Nullable Throwable held;

    private Gathering(Sink<R> sink) {
        this.sink = sink;
    }

    public static <T extends @Nullable Object, A extends @Nullable Object, R extends @Nullable Object> Flow<R> gather(
            Flow<T> upstream, Gatherer<? super T, A, R> gatherer) {
        return BaseFlow.<R>cold(sink -> {
            var out = new Gathering<R>(sink);
            A state = gatherer.initializer().get();
            Gatherer.Integrator<A, ? super T, R> integrator = gatherer.integrator();
            BooleanSupplier finisher = () -> {
                gatherer.finisher().accept(state, out);
                return false;
            };
            try {
                BaseFlow.<T>runWhile(upstream, value -> out.during(() -> integrator.integrate(state, value, out)));
            } catch (CancelledError stop) {
                if (EarlyStop.is(out.held)) {
                    out.during(finisher);
                }
                throw stop;
            }
            out.during(finisher);
        });
    }

    private boolean during(BooleanSupplier step) throws Exception {
        boolean goesOn;
        try {
            goesOn = step.getAsBoolean();
        } catch (RuntimeException | Error own) {
            if (held != null && !(held instanceof CancelledError)) {
                Failures.keepUnder(held, own);
                throw heldException(held);
            }
            throw own;
        }
        if (held != null) {
            throw heldException(held);
        }
        return goesOn;
    }

    private static Exception heldException(Throwable thrown) {
        return thrown instanceof Exception exception ? exception : Failures.unchecked(thrown);
    }

    @Override
    public boolean push(R element) {
        if (held == null) {
            try {
                sink.accept(element);
                CoroutineRunner.checkActive(); // a gatherer may push for ever
            } catch (Throwable thrown) {
                held = thrown;
            }
        }
        return held == null;
    }

    @Override
    public boolean isRejecting() {
        return held != null;
    }
}
