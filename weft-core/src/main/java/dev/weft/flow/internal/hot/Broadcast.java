package dev.weft.flow.internal.hot;

import dev.weft.CancelledError;
import dev.weft.CompletableJob;
import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.channel.Channel;
import dev.weft.flow.Flow;
import dev.weft.flow.MutableStateFlow;
import dev.weft.flow.SharingStarted;
import dev.weft.flow.StateFlow;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.flow.internal.Sink;
import dev.weft.flow.internal.concurrent.ChannelFlow;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Collects a source once for many collectors. Each has a channel of its own, which is closed as the source ends.
 *
 * @param <T> the values
 */
public final class Broadcast<T extends @Nullable Object> extends BaseFlow<T> {
    private final ChannelFlow.Parts<T> upstream;
    private final CoroutineScope scope;
    private final int replay;
    private final CompletableJob firstCollector = CompletableJob.create();

    /** Grows after each change of {@link #collectors}. It wakes others, so it is written outside the monitor. */
    private final MutableStateFlow<Long> changes = MutableStateFlow.of(0L);

    // The monitor guards all that follows.
    @SuppressWarnings("JdkObsolete") // values may be null
    private final List<T> cache = new LinkedList<>();

    private final Set<Channel<T>> collectors = new LinkedHashSet<>();

    /** Set once no further run can come. */
    private @Nullable End end;

    private record End(@Nullable Throwable failure) {}

    private Broadcast(ChannelFlow.Parts<T> upstream, CoroutineScope scope, int replay) {
        this.upstream = upstream;
        this.scope = scope;
        this.replay = replay;
    }

    public static <T extends @Nullable Object> Flow<T> launch(
            Flow<T> source, CoroutineScope scope, SharingStarted started, int replay) {
        var broadcast = new Broadcast<T>(ChannelFlow.<T>partsOf(source), scope, replay);
        Job job = scope.launch(() -> broadcast.share(started));
        job.invokeOnCompletion(_ ->
                broadcast.endAll(new CancellationException("The scope of broadcastIn ended before its source"), true));
        Sharing.standBy(job, broadcast.collectorCount());
        return broadcast;
    }

    // ---- The collectors

    @Override
    public void run(Sink<T> sink) throws Exception {
        CoroutineRunner.checkActive();
        Channel<T> channel = Channel.<T>buffered(
                upstream.capacity().orElse(Math.max(Sharing.DEFAULT_BUFFER, replay)), upstream.overflow());
        List<T> replayed;
        End ended;
        synchronized (this) {
            replayed = new ArrayList<>(cache);
            ended = end;
            if (ended == null) {
                collectors.add(channel);
            }
        }
        try {
            if (ended != null) {
                channel.close(ended.failure());
            }
            firstCollector.complete();
            noteChange();
            for (T value : replayed) {
                sink.accept(value);
                CoroutineRunner.checkActive();
            }
            for (T value : channel) {
                sink.accept(value);
            }
        } finally {
            synchronized (this) {
                collectors.remove(channel);
            }
            channel.cancel();
            noteChange();
        }
    }

    private void noteChange() {
        changes.update(count -> count + 1);
    }

    private StateFlow<Integer> collectorCount() {
        return changes.mapState(_ -> {
            synchronized (this) {
                return collectors.size();
            }
        });
    }

    // ---- The source

    private void share(SharingStarted started) {
        if (started instanceof StartPolicy.WhileSubscribed policy) {
            shareWhileSubscribed(policy);
        } else {
            if (started == StartPolicy.Once.LAZILY) {
                firstCollector.join();
            }
            produce(true);
        }
    }

    private void shareWhileSubscribed(StartPolicy.WhileSubscribed policy) {
        StateFlow<Boolean> wanted = collectorCount().mapState(count -> count > 0);
        while (true) {
            if (Coroutines.withTimeoutOrNull(policy.replayExpiration(), () -> wanted.first(yes -> yes)) == null) {
                synchronized (this) {
                    cache.clear();
                }
                wanted.first(yes -> yes);
            }
            Coroutines.coroutineScope(() -> {
                Job producer = Coroutines.launch(() -> produce(false));
                Coroutines.launchDaemon(() -> wanted.collectLatest(yes -> {
                    if (!yes) {
                        Coroutines.delay(policy.stopTimeout());
                        producer.cancel();
                    }
                }));
            });
        }
    }

    private void produce(boolean onlyRun) {
        try {
            Coroutines.withContext(upstream.context(), () -> BaseFlow.<T>run(upstream.source(), this::emit));
            endAll(null, onlyRun);
        } catch (CancelledError cancellation) {
            throw cancellation;
        } catch (Throwable thrown) {
            // A run that was stopped is not the one that the present collectors wait for.
            if (!Coroutines.isActive() || !endAll(Failures.original(thrown), onlyRun)) {
                scope.reportFailure(thrown);
            }
        }
    }

    private void emit(T value) {
        CoroutineRunner.checkActive();
        List<Channel<T>> present;
        synchronized (this) {
            cache.add(value);
            if (cache.size() > replay) {
                cache.removeFirst();
            }
            present = List.copyOf(collectors);
        }
        for (Channel<T> channel : present) {
            try {
                channel.send(value);
            } catch (CancellationException left) {
                // That collector has left meanwhile.
            }
        }
    }

    /** Returns whether a collector gets this end, now or later. */
    private boolean endAll(@Nullable Throwable failure, boolean forGood) {
        List<Channel<T>> present;
        synchronized (this) {
            if (forGood && end == null) {
                end = new End(failure);
            }
            present = List.copyOf(collectors);
            collectors.clear();
        }
        noteChange();
        present.forEach(channel -> channel.close(failure));
        return forGood || !present.isEmpty();
    }
}
