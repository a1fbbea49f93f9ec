package dev.weft.channel;

import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.job.Listener;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.runner.Waiter;
import dev.weft.internal.time.Clock;
import dev.weft.internal.time.Timer;
import dev.weft.internal.util.Durations;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The part that one clause plays in one {@link Selection}.
 *
 * @param <R> the result of its handler
 */
@SuppressWarnings("ReferenceEquality")
abstract class Option<R extends @Nullable Object> {
    static Option<?> of(Clause<?> clause) {
        if (clause instanceof Clauses.OfChannel<?, ?> ofChannel) {
            return new OfChannel<>(ofChannel);
        }
        return clause instanceof Clauses.OfJob<?> ofJob ? new OfJob<>(ofJob) : new OfTime<>((Clauses.OfTime<?>) clause);
    }

    /** Takes effect if it is ready. The channels are locked. */
    abstract boolean attempt();

    /** Begins to wait, if that must be done while the channels are locked. */
    void queue(Waiter selection) {}

    /** Begins to wait, if that must be done with no lock held. */
    void watch(Waiter selection) {}

    /** Whether it ended the wait that has this result. */
    boolean isBehind(Object result) {
        return result == this;
    }

    abstract void withdraw();

    abstract R handle() throws Exception;

    static final class OfChannel<T extends @Nullable Object, R extends @Nullable Object> extends Option<R> {
        private final Clauses.OfChannel<T, R> clause;
        private final Transfer<T> transfer;

        OfChannel(Clauses.OfChannel<T, R> clause) {
            this.clause = clause;
            this.transfer = new Transfer<T>(clause.sends(), clause.element());
        }

        @Override
        boolean attempt() {
            return clause.channel().attempt(transfer);
        }

        @Override
        void queue(Waiter selection) {
            transfer.waiter = selection;
            clause.channel().queueOf(transfer).add(transfer);
        }

        @Override
        boolean isBehind(Object result) {
            return result == transfer;
        }

        @Override
        void withdraw() {
            clause.channel().withdraw(transfer);
        }

        @Override
        R handle() throws Exception {
            return clause.handler().apply(transfer);
        }

        @Override
        public String toString() {
            return clause.channel().describe(transfer);
        }
    }

    static final class OfJob<R extends @Nullable Object> extends Option<R> {
        private final Clauses.OfJob<R> clause;
        private @Nullable Listener listener;

        OfJob(Clauses.OfJob<R> clause) {
            this.clause = clause;
        }

        @Override
        boolean attempt() {
            return clause.job().isCompleted();
        }

        @Override
        void watch(Waiter selection) {
            listener = new Listener() {
                @Override
                protected void onCompleted(JobNode job) {
                    selection.complete(OfJob.this);
                }
            };
            if (!clause.job().addListener(listener)) {
                selection.complete(this);
            }
        }

        @Override
        void withdraw() {
            if (listener != null) {
                clause.job().removeListener(listener);
            }
        }

        @Override
        R handle() throws Exception {
            return clause.handler().call();
        }

        @Override
        public String toString() {
            return clause.job() + " to complete";
        }
    }

    static final class OfTime<R extends @Nullable Object> extends Option<R> {
        private final Clauses.OfTime<R> clause;
        private final Clock clock = CoroutineRunner.currentContext().clock();
        private @Nullable Timer timer;

        OfTime(Clauses.OfTime<R> clause) {
            this.clause = clause;
        }

        @Override
        boolean attempt() {
            return clause.nanos() <= 0;
        }

        @Override
        void watch(Waiter selection) {
            long deadline = clock.deadlineAfter(clause.nanos());
            if (deadline != Long.MAX_VALUE) {
                timer = new Timer() {
                    @Override
                    public void fire() {
                        selection.complete(OfTime.this);
                    }
                };
                clock.schedule(timer, deadline);
            }
        }

        @Override
        void withdraw() {
            if (timer != null) {
                clock.cancel(timer);
            }
        }

        @Override
        R handle() throws Exception {
            return clause.handler().call();
        }

        @Override
        public String toString() {
            return "a timeout of " + Durations.format(Duration.ofNanos(clause.nanos()));
        }
    }
}
