package dev.weft.channel;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Deferred;
import dev.weft.Job;
import dev.weft.Task;
import dev.weft.ThrowingFunction;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.annotation.Waits;
import dev.weft.internal.kernel.job.Environment;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.util.Arguments;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Waits for the first of several things. Import these methods statically.
 *
 * {@snippet :
 * String next = select(
 *         onReceive(orders, order -> "order " + order),
 *         onTimeout(ofSeconds(1), () -> "nothing yet"));
 * }
 *
 * <p>Exactly one clause takes effect, and then its handler runs in the caller. If the coroutine is cancelled first, none
 * does. A checked exception from a handler is wrapped in a {@link java.util.concurrent.CompletionException}.
 */
public final class Select {
    private Select() {}

    /**
     * Waits until a clause is ready and returns its handler's result. Of several that are ready, the first wins.
     *
     * @throws IllegalArgumentException if there is no clause, or more than one {@link #onDefault}
     */
    @Waits
    @SafeVarargs
    @SuppressWarnings("varargs")
    public static <R extends @Nullable Object> R select(Clause<? extends R>... clauses) {
        return Selection.<R>run(Arrays.asList(notNull(clauses, "clauses")));
    }

    /** As {@link #select(Clause...)}, in the order of the collection. */
    @Waits
    public static <R extends @Nullable Object> R select(Collection<? extends Clause<? extends R>> clauses) {
        return Selection.<R>run(Arguments.copyOf(clauses, "clauses"));
    }

    /** As {@link #select(Clause...)}, but of several clauses that are ready each has the same chance. */
    @Waits
    @SafeVarargs
    @SuppressWarnings("varargs")
    public static <R extends @Nullable Object> R selectUnbiased(Clause<? extends R>... clauses) {
        return Select.<R>selectUnbiased(Arrays.asList(notNull(clauses, "clauses")));
    }

    /** As {@link #selectUnbiased(Clause...)}. In a test, the choice is the same on every run. */
    @Waits
    public static <R extends @Nullable Object> R selectUnbiased(Collection<? extends Clause<? extends R>> clauses) {
        List<Clause<? extends R>> shuffled = Arguments.copyOf(clauses, "clauses");
        Collections.shuffle(shuffled, Environment.current().random());
        return Selection.<R>run(shuffled);
    }

    /** Receives an element. If the channel is closed and drained, the select throws as {@code receive} would. */
    @CheckReturnValue
    public static <T extends @Nullable Object, R extends @Nullable Object> Clause<R> onReceive(
            ReceiveChannel<T> channel, ThrowingFunction<? super T, ? extends R, ?> handler) {
        QueueChannel<T> source = QueueChannel.of((Channel<T>) channel);
        notNull(handler, "handler");
        return new Clauses.OfChannel<T, R>(source, false, null, done -> handler.apply(source.finishReceive(done)));
    }

    /** Receives an element, or the news that the channel is closed and drained. */
    @CheckReturnValue
    public static <T extends @Nullable Object, R extends @Nullable Object> Clause<R> onReceiveCatching(
            ReceiveChannel<T> channel, ThrowingFunction<? super ChannelResult<T>, ? extends R, ?> handler) {
        QueueChannel<T> source = QueueChannel.of((Channel<T>) channel);
        notNull(handler, "handler");
        return new Clauses.OfChannel<T, R>(source, false, null, done -> handler.apply(source.finishCatching(done)));
    }

    /**
     * Sends the element. If the channel is closed, the select throws as {@code send} would. Unless this clause is the
     * one that is chosen, the element stays with the caller and does not count as undelivered.
     */
    @CheckReturnValue
    public static <T extends @Nullable Object, R extends @Nullable Object> Clause<R> onSend(
            SendChannel<T> channel, T element, Task<? extends R, ?> handler) {
        QueueChannel<T> target = QueueChannel.of((Channel<T>) channel);
        notNull(handler, "handler");
        return new Clauses.OfChannel<T, R>(target, true, element, done -> {
            target.ensureNotDoomedIfClosed(done); // first: a cancelled select leaves the element with its caller
            target.finishSend(done);
            return handler.call();
        });
    }

    /** Takes the job's result, starting it if it is lazy. If it has none, the select throws as {@code await} would. */
    @CheckReturnValue
    public static <T extends @Nullable Object, R extends @Nullable Object> Clause<R> onAwait(
            Deferred<T> deferred, ThrowingFunction<? super T, ? extends R, ?> handler) {
        notNull(handler, "handler");
        return new Clauses.OfJob<R>((JobNode) notNull(deferred, "deferred"), () -> handler.apply(deferred.await()));
    }

    /** Is ready when the job has ended, in any way. It starts a lazy job. */
    @CheckReturnValue
    public static <R extends @Nullable Object> Clause<R> onJoin(Job job, Task<? extends R, ?> handler) {
        return new Clauses.OfJob<R>((JobNode) notNull(job, "job"), notNull(handler, "handler"));
    }

    /** Is ready when the select has waited this long; with zero or less, at once. */
    @CheckReturnValue
    public static <R extends @Nullable Object> Clause<R> onTimeout(Duration timeout, Task<? extends R, ?> handler) {
        return new Clauses.OfTime<R>(Arguments.nanos(timeout, "timeout"), false, notNull(handler, "handler"));
    }

    /** Is chosen if no other clause is ready at once, wherever it stands. With it, a select never waits. */
    @CheckReturnValue
    public static <R extends @Nullable Object> Clause<R> onDefault(Task<? extends R, ?> handler) {
        return new Clauses.OfTime<R>(0, true, notNull(handler, "handler"));
    }
}
