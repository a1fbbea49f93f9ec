package dev.weft.reactor;

import static java.util.Objects.requireNonNull;

import dev.weft.CoroutineContext;
import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Deferred;
import dev.weft.Dispatcher;
import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.ThrowingConsumer;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.annotation.Waits;
import dev.weft.channel.ReceiveChannel;
import dev.weft.channel.SendChannel;
import dev.weft.flow.DiscardHook;
import dev.weft.flow.Flow;
import dev.weft.reactive.Reactive;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.core.scheduler.Scheduler;
import reactor.util.context.Context;

/**
 * Coroutines as {@link Mono} and {@link Flux}, and back.
 *
 * <p>Each subscription starts a coroutine in the {@linkplain CoroutineScope#global global scope}, on
 * {@link Dispatchers#DEFAULT} unless the context names another dispatcher, so subscribing neither waits nor runs the
 * body. Cancelling the subscription cancels the coroutine. The subscriber gets the original failure, and a
 * {@link java.util.concurrent.CancellationException} if something else cancels the coroutine. A failure after the
 * subscriber has left goes to the {@link dev.weft.CoroutineExceptionHandler}.
 *
 * <p>Reactor's context crosses both ways as a {@link ReactorContext}. A value that has entered the bridge and is not
 * delivered goes to Reactor's discard hook: the subscriber's, the one in the collector's {@code ReactorContext}, and that
 * of a {@code doOnDiscard} which ends the publisher's chain.
 */
public final class Reactor {
    private Reactor() {}

    /** A cold mono of what the body returns, sent once its children have ended. It is empty for {@code null}. */
    public static <T> Mono<T> mono(Callable<? extends @Nullable T> body) {
        return mono(CoroutineContext.empty(), body);
    }

    /** As {@link #mono(Callable)}, with the body running in this context. */
    public static <T> Mono<T> mono(CoroutineContext context, Callable<? extends @Nullable T> body) {
        requireNonNull(context, "context must not be null");
        requireNonNull(body, "body must not be null");
        return Mono.deferContextual(entries -> {
            CoroutineContext merged = ReactorContext.merge(context, entries);
            DiscardHook hook = hookOf(merged);
            return Mono.fromDirect(discarding(Reactive.asPublisher(Reactor.<T>resultOf(body, hook), merged), hook));
        });
    }

    /** A flow for one collector. A cancellation or a child's failure may drop the result before it is emitted. */
    private static <T> Flow<T> resultOf(Callable<? extends @Nullable T> body, DiscardHook hook) {
        var result = new AtomicReference<@Nullable T>();
        return Flow.<T>flow(out -> {
                    try {
                        Coroutines.coroutineScope(() -> result.set(body.call()));
                        T value = result.get();
                        if (value != null) {
                            out.emit(value);
                        }
                    } finally {
                        T dropped = result.get();
                        if (dropped != null) {
                            hook.discard(dropped);
                        }
                    }
                })
                .onEach(_ -> result.set(null));
    }

    /** A cold flux of what the body sends. {@code send} waits for demand, as in {@link Reactive#publish}. */
    public static <T> Flux<T> flux(ThrowingConsumer<SendChannel<T>, ?> body) {
        return flux(CoroutineContext.empty(), body);
    }

    /** As {@link #flux(ThrowingConsumer)}, with the body running in this context. */
    public static <T> Flux<T> flux(CoroutineContext context, ThrowingConsumer<SendChannel<T>, ?> body) {
        requireNonNull(body, "body must not be null");
        return perSubscriber(context, merged -> Reactive.publish(merged, body));
    }

    /**
     * A mono that ends as the job does: empty, with its failure, or with a
     * {@link java.util.concurrent.CancellationException}. Subscribing starts a lazy job. Subscribers share the job, so
     * one that cancels leaves it running; add {@code doOnCancel(job::cancel)} to tie them together.
     */
    public static Mono<Void> asMono(Job job) {
        requireNonNull(job, "job must not be null");
        return Reactor.<Void>mono(() -> {
            job.join();
            var ending = new AtomicReference<@Nullable Throwable>();
            job.invokeOnCompletion(ending::set);
            return switch (ending.get()) {
                case null -> null;
                case Error error -> throw error;
                case Exception exception -> throw exception;
                case Throwable other -> throw new CompletionException(other);
            };
        });
    }

    /** As {@link #asMono(Job)}, with the result as its value. It is empty for {@code null}. */
    public static <T> Mono<T> asMono(Deferred<? extends @Nullable T> deferred) {
        requireNonNull(deferred, "deferred must not be null");
        return mono(deferred::await);
    }

    /** A flux that collects the flow for each subscriber, as demand allows. A {@code null} value fails it. */
    public static <T> Flux<T> asFlux(Flow<? extends T> flow) {
        return asFlux(flow, CoroutineContext.empty());
    }

    /** As {@link #asFlux(Flow)}, with the flow collected in this context. */
    public static <T> Flux<T> asFlux(Flow<? extends T> flow, CoroutineContext context) {
        requireNonNull(flow, "flow must not be null");
        return perSubscriber(context, merged -> Reactive.asPublisher(flow, merged));
    }

    /** A flux of the channel's elements, on the terms of {@link Reactive#asPublisher(ReceiveChannel)}. */
    public static <T> Flux<T> asFlux(ReceiveChannel<? extends T> channel) {
        Publisher<T> elements = Reactive.asPublisher(channel);
        return perSubscriber(CoroutineContext.empty(), _ -> elements);
    }

    /** As {@link Reactive#asFlow}, and the publisher sees the collector's {@link ReactorContext}. */
    @CheckReturnValue
    public static <T> Flow<T> asFlow(Publisher<? extends T> publisher) {
        return Reactive.asFlow(new ReactorSource<T>(publisher, _ -> {}));
    }

    /**
     * Subscribes with the caller's {@link ReactorContext} and waits for the mono to end. Cancelling the caller cancels
     * the subscription. A failure is thrown as it is, or in a {@link java.util.concurrent.CompletionException} if it is
     * checked.
     *
     * @return the value, or {@code null} if the mono is empty
     */
    @Waits
    public static <T> @Nullable T await(Mono<? extends T> mono) {
        return Reactor.<T>valueOf(requireNonNull(mono, "mono must not be null"), _ -> {});
    }

    private static <T> @Nullable T valueOf(Mono<? extends T> mono, Consumer<DiscardHook> onSubscribed) {
        return Reactive.<@Nullable T>awaitLastOrDefault(new ReactorSource<T>(mono, onSubscribed), null);
    }

    /** Starts a coroutine in the scope that {@linkplain #await awaits} the mono. Cancelling it unsubscribes. */
    @CheckReturnValue
    public static <T> Deferred<@Nullable T> asDeferred(Mono<? extends T> mono, CoroutineScope scope) {
        requireNonNull(mono, "mono must not be null");
        var hook = new AtomicReference<@Nullable DiscardHook>();
        var result = new AtomicReference<@Nullable T>();
        Deferred<@Nullable T> deferred = requireNonNull(scope, "scope must not be null")
                .<@Nullable T>async(() -> {
                    result.set(Reactor.<T>valueOf(mono, hook::set));
                    return result.get();
                });
        deferred.invokeOnCompletion(cause -> {
            T value = result.get();
            if (cause != null && value != null) { // cancelled just as the value came
                requireNonNull(hook.get()).discard(value);
            }
        });
        return deferred;
    }

    /** As {@link Reactive#asChannel}, and the publisher sees the scope's {@link ReactorContext}. */
    public static <T> ReceiveChannel<T> asChannel(Publisher<? extends T> publisher, CoroutineScope scope) {
        return Reactive.asChannel(new ReactorSource<T>(publisher, _ -> {}), scope);
    }

    /**
     * A scheduler that runs each task as a coroutine on the dispatcher. A worker runs its tasks one at a time and in
     * order, even if they wait. Disposing of a task, a worker or the scheduler cancels the coroutines concerned and
     * leaves the dispatcher open. What a task throws is reported as uncaught. Tasks pass through the hooks of
     * {@code Schedulers.onScheduleHook}.
     *
     * <p>A periodic task skips the runs that it is too late for. Delays and {@link Scheduler#now} follow the virtual
     * clock of a test that makes or uses the scheduler.
     */
    public static Scheduler asScheduler(Dispatcher dispatcher) {
        return new DispatcherScheduler(requireNonNull(dispatcher, "dispatcher must not be null"));
    }

    /**
     * A dispatcher that takes its turns from the scheduler. The code itself runs on the coroutine's virtual thread.
     *
     * <p>As with {@link Dispatchers#from}, <em>a turn holds one of the scheduler's threads</em> until the coroutine
     * ends or reaches a Weft wait. That suits {@code boundedElastic}. A non-blocking thread, as of {@code parallel} or
     * {@code single}, is never held: it admits one coroutine of this dispatcher at a time and goes on with its other
     * tasks meanwhile. To hold it all the same, use {@code Dispatchers.from(scheduler::schedule)}.
     *
     * <p>Once the scheduler is disposed of, a coroutine that needs a turn fails with a
     * {@link java.util.concurrent.RejectedExecutionException}. For a scheduler from {@link #asScheduler} this returns
     * the dispatcher behind it, which outlives it.
     */
    public static Dispatcher asDispatcher(Scheduler scheduler) {
        return requireNonNull(scheduler, "scheduler must not be null") instanceof DispatcherScheduler ours
                ? ours.dispatcher()
                : Dispatchers.from(new SchedulerTurns(scheduler));
    }

    private static <T> Flux<T> perSubscriber(
            CoroutineContext context, Function<CoroutineContext, Publisher<T>> publisher) {
        requireNonNull(context, "context must not be null");
        return Flux.deferContextual(entries -> {
            CoroutineContext merged = ReactorContext.merge(context, entries);
            return discarding(publisher.apply(merged), hookOf(merged));
        });
    }

    private static DiscardHook hookOf(CoroutineContext context) {
        Context entries = Context.of(ReactorContext.entriesOf(context));
        return value -> Operators.onDiscard(value, entries);
    }

    private static <T> Publisher<T> discarding(Publisher<T> publisher, DiscardHook hook) {
        return subscriber -> publisher.subscribe(new DiscardingSubscriber<T>(subscriber, hook));
    }
}
