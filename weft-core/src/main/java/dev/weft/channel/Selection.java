package dev.weft.channel;

import dev.weft.Job;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.runner.Waiter;
import dev.weft.internal.util.Arguments;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One run of a {@code select}.
 *
 * <p>It locks all its channels at once, in the order of their ranks, then looks at the clauses and, if none is ready,
 * joins the queues. So the bias is exact, no element slips past between looking and queueing, and it never meets
 * itself. Its places in all the queues share this one waiter, which only one peer can claim.
 *
 * @param <R> its result
 */
@SuppressWarnings("ReferenceEquality")
final class Selection<R extends @Nullable Object> extends Waiter {
    private static final Comparator<QueueChannel<?>> BY_RANK = Comparator.comparingLong(channel -> channel.rank);

    private final List<? extends Clause<? extends R>> clauses;

    /** One for each clause that has been looked at. */
    private final @Nullable Option<?>[] options;

    private Selection(@Nullable CoroutineRunner runner, List<? extends Clause<? extends R>> clauses) {
        super(runner);
        this.clauses = clauses;
        this.options = new Option<?>[clauses.size()];
    }

    static <R extends @Nullable Object> R run(List<? extends Clause<? extends R>> clauses) {
        @Nullable QueueChannel<?>[] channels = channelsOf(clauses);
        var selection = new Selection<R>(CoroutineRunner.checkActive(), clauses);
        selection.startWhatIsLazy();
        Option<?> chosen = selection.chooseOrQueue(channels);
        if (chosen == null) {
            chosen = selection.awaitChoice();
            if (chosen instanceof Option.OfTime && !selection.hasSuspended()) {
                CoroutineRunner.yieldSharedTurn(); // as a delay does, however short
            }
        }
        if (!(chosen instanceof Option.OfChannel)) {
            selection.ensureActive(); // nothing has changed hands
        }
        try {
            @SuppressWarnings("unchecked") // it was made from a Clause<? extends R>
            var option = (Option<R>) chosen;
            return option.handle();
        } catch (Exception thrown) {
            throw Failures.unchecked(thrown);
        }
    }

    /** Checks the clauses, and returns their channels in the order of locking, padded with nulls. */
    private static @Nullable QueueChannel<?>[] channelsOf(List<? extends Clause<?>> clauses) {
        if (clauses.isEmpty()) {
            throw new IllegalArgumentException("select needs at least one clause, or it would wait for ever");
        }
        QueueChannel<?>[] channels = new QueueChannel<?>[clauses.size()];
        int count = 0;
        int defaults = 0;
        for (int i = 0; i < channels.length; i++) {
            Clause<?> clause = Arguments.notNull(clauses.get(i), "Each of the clauses");
            if (clause instanceof Clauses.OfChannel<?, ?> ofChannel) {
                channels[count++] = ofChannel.channel();
            } else if (clause instanceof Clauses.OfTime<?> time && time.fallback() && ++defaults > 1) {
                throw new IllegalArgumentException("select takes at most one onDefault. Remove the others");
            }
        }
        if (count > 2 || (count == 2 && channels[0].rank > channels[1].rank)) {
            Arrays.sort(channels, 0, count, BY_RANK);
        }
        return channels;
    }

    private void startWhatIsLazy() {
        for (int i = 0; i < options.length; i++) {
            Clause<?> clause = clauses.get(i);
            if (clause instanceof Clauses.OfJob<?> ofJob) {
                ofJob.job().start();
            } else if (clause instanceof Clauses.OfChannel<?, ?> ofChannel && ofChannel.sends()) {
                ofChannel.channel().startLazyActor();
            }
        }
    }

    private @Nullable Option<?> chooseOrQueue(@Nullable QueueChannel<?>[] channels) {
        setLocks(channels, true);
        try {
            Option<?> ready = firstReady();
            if (ready == null) {
                for (Option<?> option : options) {
                    Objects.requireNonNull(option).queue(this);
                }
            }
            return ready;
        } finally {
            setLocks(channels, false);
        }
    }

    private static void setLocks(@Nullable QueueChannel<?>[] channels, boolean held) {
        QueueChannel<?> previous = null;
        for (QueueChannel<?> channel : channels) {
            if (channel != null && channel != previous) {
                if (held) {
                    channel.lock();
                } else {
                    channel.unlock();
                }
            }
            previous = channel;
        }
    }

    private @Nullable Option<?> firstReady() {
        Option<?> fallback = null;
        for (int i = 0; i < options.length; i++) {
            Clause<?> clause = clauses.get(i);
            Option<?> option = Option.of(clause);
            options[i] = option;
            if (clause instanceof Clauses.OfTime<?> time && time.fallback()) {
                fallback = option;
            } else if (option.attempt()) {
                return option instanceof Option.OfJob ? firstCompletedJob() : option;
            }
        }
        return fallback;
    }

    /** Jobs are not locked, so one that was looked at earlier may have completed since, and before this one. */
    private Option<?> firstCompletedJob() {
        for (Option<?> option : options) {
            if (option instanceof Option.OfJob<?> job && job.attempt()) {
                return job;
            }
        }
        throw new AssertionError("A completed job stays completed");
    }

    private Option<?> awaitChoice() {
        for (Option<?> option : options) {
            Objects.requireNonNull(option).watch(this);
        }
        Object result = await();
        Option<?> chosen = null;
        for (Option<?> option : options) {
            if (Objects.requireNonNull(option).isBehind(result)) {
                chosen = option;
            } else {
                option.withdraw();
            }
        }
        return Objects.requireNonNull(chosen);
    }

    @Override
    protected void withdraw() {
        for (Option<?> option : options) {
            Objects.requireNonNull(option).withdraw();
        }
    }

    @Override
    protected String describe() {
        return Arrays.stream(options).map(String::valueOf).collect(Collectors.joining(", or ", "a select: ", ""));
    }

    @Override
    protected List<? extends Job> awaitedJobs() {
        List<JobNode> jobs = clauses.stream()
                .<JobNode>mapMulti((clause, out) -> {
                    if (clause instanceof Clauses.OfJob<?> ofJob) {
                        out.accept(ofJob.job());
                    }
                })
                .toList();
        return jobs.size() == clauses.size() ? jobs : List.of();
    }
}
