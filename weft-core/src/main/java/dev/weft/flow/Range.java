package dev.weft.flow;

import dev.weft.ThrowingBiFunction;
import dev.weft.internal.kernel.JobNode;
import dev.weft.internal.kernel.Strand;
import org.jspecify.annotations.Nullable;

/** The flow of a range of integers. It checks for cancellation at every value. */
final class Range extends BaseFlow<Integer> {
    private static final int STRETCH = 256;

    private final int start;
    private final int endExclusive;

    Range(int start, int endExclusive) {
        this.start = start;
        this.endExclusive = endExclusive;
    }

    @Override
    void run(Sink<Integer> sink) throws Exception {
        addUp(sink, (same, value) -> {
            sink.accept(value);
            return same;
        });
    }

    @Override
    <R extends @Nullable Object> R addUp(R seed, ThrowingBiFunction<? super R, ? super Integer, ? extends R, ?> step)
            throws Exception {
        Strand strand = Strand.current();
        R total = seed;
        for (long from = start; from < endExclusive; from += STRETCH) {
            Strand.checkActive(strand);
            total = Range.<R>addStretch((int) from, (int) Math.min(from + STRETCH, endExclusive), strand, total, step);
        }
        Strand.checkActive(strand);
        return total;
    }

    /**
     * The JIT can turn the whole chain into one tight loop, as long as no value takes a volatile read or a look into
     * the cache of {@code Integer.valueOf}.
     */
    @SuppressWarnings({"deprecation", "removal", "BoxedPrimitiveConstructor"})
    private static <R extends @Nullable Object> R addStretch(
            int from,
            int to,
            @Nullable Strand strand,
            R seed,
            ThrowingBiFunction<? super R, ? super Integer, ? extends R, ?> step)
            throws Exception {
        JobNode job = strand == null ? null : strand.scope();
        R total = seed;
        for (int value = from; value < to; value++) {
            if (job == null || job.looksCancelled()) {
                Strand.checkActive(strand);
            }
            total = step.apply(total, new Integer(value));
        }
        return total;
    }
}
