package dev.weft.rxjava3;

import static java.util.Objects.requireNonNull;

import dev.weft.Action;
import dev.weft.CompletableDeferred;
import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Dispatcher;
import dev.weft.flow.Flow;
import io.reactivex.rxjava3.core.Scheduler;
import io.reactivex.rxjava3.disposables.CompositeDisposable;
import io.reactivex.rxjava3.disposables.Disposable;
import io.reactivex.rxjava3.plugins.RxJavaPlugins;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs tasks one after another, in a coroutine that lives for as long as any are due. */
final class SerialWorker extends Scheduler.Worker {
    private final Scheduler scheduler;
    private final CoroutineScope scope;
    private final Dispatcher dispatcher;
    private final CompositeDisposable unfinished = new CompositeDisposable();

    /** In the order they were scheduled. Guarded by this worker, as are the next two fields. */
    private final Set<Entry> delayed = new LinkedHashSet<>();

    private final Queue<Entry> due = new ArrayDeque<>();
    private boolean served;

    SerialWorker(Scheduler scheduler, CoroutineScope scope, Dispatcher dispatcher) {
        this.scheduler = scheduler;
        this.scope = scope;
        this.dispatcher = dispatcher;
    }

    @Override
    public long now(TimeUnit unit) {
        return scheduler.now(unit);
    }

    @Override
    public Disposable schedule(Runnable task, long delay, TimeUnit unit) {
        var entry =
                new Entry(task, requireNonNull(unit, "unit must not be null").toNanos(delay));
        if (!unfinished.add(entry)) {
            return entry;
        }
        if (delay <= 0) {
            enqueue(entry);
        } else {
            synchronized (this) {
                delayed.add(entry);
            }
            entry.startTimer(() -> {
                Coroutines.delay(Duration.ofNanos(entry.delayNanos));
                promoteUpTo(entry);
                wake();
            });
        }
        return entry;
    }

    /** The inherited one runs the ticks that it has missed in a burst. */
    @Override
    public Disposable schedulePeriodically(Runnable task, long initialDelay, long period, TimeUnit unit) {
        var entry = new Entry(
                task, Math.max(0, requireNonNull(unit, "unit must not be null").toNanos(initialDelay)));
        if (unfinished.add(entry)) {
            Flow<Long> ticks = Flow.interval(
                    Duration.ofNanos(entry.delayNanos), Duration.ofNanos(Math.max(1, unit.toNanos(period))));
            entry.startTimer(() -> ticks.collect(_ -> {
                CompletableDeferred<Boolean> ran = CompletableDeferred.create();
                entry.repeat = ran;
                enqueue(entry);
                ran.await();
            }));
        }
        return entry;
    }

    /**
     * Timers race, and operators such as {@code delay} must not reorder values. So a task takes along those that were
     * scheduled before it with no longer a delay, which have to be due too.
     */
    private synchronized void promoteUpTo(Entry fired) {
        for (var entries = delayed.iterator(); delayed.contains(fired); ) {
            Entry entry = entries.next();
            if (entry.delayNanos <= fired.delayNanos) {
                entries.remove();
                due.add(entry);
            }
        }
    }

    private void enqueue(Entry entry) {
        synchronized (this) {
            due.add(entry);
        }
        wake();
    }

    private void wake() {
        synchronized (this) {
            if (served) {
                return;
            }
            served = true;
        }
        scope.launch(dispatcher, this::serve).invokeOnCompletion(cause -> {
            if (cause != null) { // the dispatcher has closed
                dispose();
            }
        });
    }

    private void serve() {
        for (Entry next = nextOrRetire(); next != null; next = nextOrRetire()) {
            next.run();
            Coroutines.yieldNow();
        }
    }

    private synchronized @Nullable Entry nextOrRetire() {
        served = !due.isEmpty();
        return due.poll();
    }

    @Override
    public void dispose() {
        unfinished.dispose();
    }

    @Override
    public boolean isDisposed() {
        return unfinished.isDisposed();
    }

    private final class Entry implements Disposable {
        private final Runnable task;
        private final long delayNanos;
        private final CompositeDisposable timer = new CompositeDisposable();

        /** Tells the timer of a periodic task that this run is over. */
        private volatile @Nullable CompletableDeferred<Boolean> repeat;

        Entry(Runnable task, long delayNanos) {
            this.task = RxJavaPlugins.onSchedule(requireNonNull(task, "task must not be null"));
            this.delayNanos = delayNanos;
        }

        void startTimer(Action<?> body) {
            timer.add(Disposable.fromRunnable(scope.launch(body)::cancel));
        }

        void run() {
            try {
                if (!isDisposed()) {
                    task.run();
                }
            } catch (Throwable failure) {
                dispose();
                RxJavaPlugins.onError(failure);
            }
            CompletableDeferred<Boolean> ran = repeat;
            if (ran == null) {
                dispose();
            } else {
                ran.complete(true);
            }
        }

        @Override
        public void dispose() {
            timer.dispose();
            unfinished.delete(this);
            synchronized (SerialWorker.this) {
                delayed.remove(this);
            }
        }

        @Override
        public boolean isDisposed() {
            return timer.isDisposed();
        }
    }
}
