package dev.weft.flow.internal.hot;

import dev.weft.CancelledError;
import dev.weft.CompletableDeferred;
import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.channel.Overflow;
import dev.weft.flow.Flow;
import dev.weft.flow.MutableSharedFlow;
import dev.weft.flow.MutableStateFlow;
import dev.weft.flow.SharedFlow;
import dev.weft.flow.SharingStarted;
import dev.weft.flow.StateFlow;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.flow.internal.Cell;
import dev.weft.flow.internal.concurrent.ChannelFlow;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.job.Standby;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import java.time.Duration;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Collects a source in a scope, on behalf of a hot flow's subscribers.
 *
 * @param <T> the values
 */
public final class Sharing<T extends @Nullable Object> {
    static final int DEFAULT_BUFFER = 64;

    private final ChannelFlow.Parts<T> upstream;
    private final MutableSharedFlow<T> target;
    private final Runnable reset;

    // The following coroutine and its stopper take turns with these, ordered by launch and join.
    private @Nullable Job producer;
    private @Nullable Job stopper;
    private boolean running;

    private Sharing(ChannelFlow.Parts<T> upstream, MutableSharedFlow<T> target, Runnable reset) {
        this.upstream = upstream;
        this.target = target;
        this.reset = reset;
    }

    public static <T extends @Nullable Object> SharedFlow<T> shareIn(
            Flow<T> source, CoroutineScope scope, SharingStarted started, int replay) {
        var parts = ChannelFlow.<T>partsOf(source);
        int asked = parts.capacity().orElse(Math.max(0, DEFAULT_BUFFER - replay));
        int extra = asked == 0 && replay == 0 && parts.overflow() != Overflow.SUSPEND ? 1 : asked;
        var shared = MutableSharedFlow.<T>create(replay, extra, parts.overflow());
        new Sharing<T>(parts, shared, shared::resetReplayCache).launchIn(scope, started);
        return shared.asSharedFlow();
    }

    public static <T extends @Nullable Object> StateFlow<T> stateIn(
            Flow<T> source, CoroutineScope scope, SharingStarted started, T initial) {
        var state = MutableStateFlow.<T>of(initial);
        new Sharing<T>(ChannelFlow.<T>partsOf(source), state, () -> state.setValue(initial)).launchIn(scope, started);
        return state.asStateFlow();
    }

    public static <T extends @Nullable Object> StateFlow<T> awaitState(Flow<T> source, CoroutineScope scope) {
        CoroutineRunner.checkActive();
        CompletableDeferred<StateFlow<T>> result = CompletableDeferred.create();
        var state = new Cell<MutableStateFlow<T>>();
        Job job = scope.launch(() -> {
            Job sharing = Coroutines.currentJob();
            BaseFlow.<T>run(source, value -> {
                if (state.isFull()) {
                    state.get().emit(value);
                } else {
                    standBy(sharing, state.set(MutableStateFlow.<T>of(value)).subscriptionCount());
                    result.complete(state.get().asStateFlow());
                }
            });
        });
        job.invokeOnCompletion(cause -> {
            if (cause instanceof CancelledError) {
                result.cancel();
            } else if (!result.isCompleted()) {
                result.completeExceptionally(
                        cause != null
                                ? cause
                                : new NoSuchElementException("stateIn needs a first value, but the flow was empty. "
                                        + "Pass an initial value, or emit one with onEmpty"));
            }
        });
        return result.await();
    }

    /** A policy that watches the subscribers does so before this returns, or it could miss a brief first visit. */
    private void launchIn(CoroutineScope scope, SharingStarted started) {
        standBy(launch(scope, started), target.subscriptionCount());
    }

    /** Lets a shutdown end the job while it has no subscribers. */
    static void standBy(Job job, StateFlow<Integer> subscribers) {
        ((JobNode) job).addListener(new Standby() {
            @Override
            public boolean isIdle() {
                return subscribers.value() == 0;
            }

            @Override
            public void awaitIdle() {
                subscribers.first(count -> count == 0);
            }
        });
    }

    private Job launch(CoroutineScope scope, SharingStarted started) {
        if (started instanceof StartPolicy.WhileSubscribed policy) {
            return scope.launch(Start.UNDISPATCHED, () -> demand().collect(wanted -> follow(wanted, policy)));
        } else if (started == StartPolicy.Once.LAZILY) {
            return scope.launch(Start.UNDISPATCHED, () -> {
                demand().first(wanted -> wanted);
                produce();
            });
        } else {
            return scope.launch(this::produce);
        }
    }

    private Flow<Boolean> demand() {
        return target.subscriptionCount().mapState(count -> count > 0);
    }

    private void produce() throws Exception {
        Coroutines.withContext(upstream.context(), () -> BaseFlow.<T>run(upstream.source(), target::emit));
    }

    private void follow(boolean wanted, StartPolicy.WhileSubscribed policy) {
        if (wanted) {
            start();
        } else if (producer instanceof Job started) {
            CoroutineScope sharing = Coroutines.currentScope();
            stopper = sharing.launch(Start.UNDISPATCHED, () -> stop(sharing, started, policy));
        }
    }

    /** Never waits for the source's cleanup, or it would notice too late that the subscribers have left again. */
    private void start() {
        if (stopper != null) {
            stopper.cancelAndJoin();
        }
        if (!running) {
            running = true;
            Job previous = producer;
            producer = Coroutines.launch(Start.ATOMIC, () -> {
                if (previous != null) {
                    Coroutines.nonCancellable(previous::join); // two runs of the source never overlap
                }
                produce();
            });
        }
    }

    private void stop(CoroutineScope sharing, Job started, StartPolicy.WhileSubscribed policy) {
        pause(policy.stopTimeout());
        running = false;
        started.cancel();
        if (!policy.replayExpiration().equals(StartPolicy.WhileSubscribed.NEVER)) {
            pause(policy.replayExpiration());
            // The cache has expired, whoever subscribes during the cleanup: the next run waits for this too.
            producer = sharing.launch(Start.UNDISPATCHED, () -> {
                started.join();
                reset.run();
            });
        }
    }

    private static void pause(Duration duration) {
        if (duration.isPositive()) {
            Coroutines.delay(duration);
        }
    }
}
