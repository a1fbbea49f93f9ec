package dev.weft.flow.internal;

import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * The loop of a source whose values are there for the taking. It checks for cancellation at every value.
 *
 * @param <W> where it is in its values
 * @param <T> the values
 */
public abstract class SourceLoop<W, T extends @Nullable Object> extends Link<W, T> {
    SourceLoop(W work, Sink<T> next) {
        super(work, next);
    }

    /** Gives at most so many values. Returns false if that was all. */
    abstract boolean give(int count, @Nullable CoroutineRunner runner) throws Exception;

    /** Gives all the values, in stretches. Between two of them, specialized code may take over. */
    @SuppressWarnings("ReferenceEquality")
    public final void run() throws Exception {
        CoroutineRunner runner = CoroutineRunner.checkActive();
        SourceLoop<W, T> loop = this;
        int stretch = Specializer.FIRST_STRETCH;
        while (loop.give(stretch, runner)) {
            if (loop == this) {
                loop = Specializer.ifHot(loop, stretch);
            }
            stretch = Specializer.STRETCH;
        }
    }

    public static final class Iterating<T extends @Nullable Object> extends SourceLoop<Iterator<? extends T>, T> {
        public Iterating(Iterator<? extends T> values, Sink<T> next) {
            super(values, next);
        }

        @Override
        boolean give(int count, @Nullable CoroutineRunner runner) throws Exception {
            Iterator<? extends T> values = work;
            for (int i = 0; i < count; i++) {
                if (!values.hasNext()) {
                    return false;
                }
                next.accept(values.next());
                CoroutineRunner.checkActive(runner);
            }
            return true;
        }
    }

    /** The integers that are still to come. */
    public static final class Span {
        final int endExclusive;
        int start;

        public Span(int start, int endExclusive) {
            this.start = start;
            this.endExclusive = endExclusive;
        }
    }

    public static final class Counting extends SourceLoop<Span, Integer> {
        public Counting(Span span, Sink<Integer> next) {
            super(span, next);
        }

        @Override
        boolean give(int count, @Nullable CoroutineRunner runner) throws Exception {
            JobNode job = runner == null ? null : runner.scope();
            Sink<Integer> sink = next;
            int end = (int) Math.min((long) work.start + count, work.endExclusive);
            for (int value = work.start; value < end; value++) {
                if (job == null || job.looksCancelled()) {
                    CoroutineRunner.checkActive(runner);
                }
                sink.accept(value);
            }
            CoroutineRunner.checkActive(runner);
            work.start = end;
            return end < work.endExclusive;
        }
    }
}
