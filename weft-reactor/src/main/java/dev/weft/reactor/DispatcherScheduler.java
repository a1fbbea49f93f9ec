package dev.weft.reactor;

import static dev.weft.internal.Arguments.notNull;

import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Dispatcher;
import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.internal.Arguments;
import dev.weft.internal.Metronome;
import dev.weft.internal.SchedulerClock;
import dev.weft.sync.Mutex;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.Exceptions;
import reactor.core.scheduler.Scheduler;

/** Runs each task as a coroutine. */
final class DispatcherScheduler implements Scheduler {
    private final Dispatcher dispatcher;
    private final CoroutineScope scope = CoroutineScope.supervised();
    private final SchedulerClock clock = new SchedulerClock();
    private final Disposable.Composite lanes = Disposables.composite();
    private final Lane direct;

    DispatcherScheduler(Dispatcher dispatcher) {
        this.dispatcher = dispatcher;
        this.direct = new Lane(dispatcher, null);
        lanes.add(direct);
    }

    Dispatcher dispatcher() {
        return dispatcher;
    }

    /** The clock that its delays follow, so virtual time in a test. */
    @Override
    public long now(TimeUnit unit) {
        return clock.virtualNow(unit).orElseGet(() -> Scheduler.super.now(unit));
    }

    @Override
    public Disposable schedule(Runnable task) {
        return direct.schedule(task);
    }

    @Override
    public Disposable schedule(Runnable task, long delay, TimeUnit unit) {
        return direct.schedule(task, delay, unit);
    }

    @Override
    public Disposable schedulePeriodically(Runnable task, long initialDelay, long period, TimeUnit unit) {
        return direct.schedulePeriodically(task, initialDelay, period, unit);
    }

    /** The single turn keeps tasks in order, and the mutex keeps them apart when one waits and gives up that turn. */
    @Override
    public Worker createWorker() {
        Dispatcher inOrder = dispatcher.equals(Dispatchers.UNCONFINED) ? dispatcher : dispatcher.limitedParallelism(1);
        var worker = new Lane(inOrder, new Mutex());
        if (!lanes.add(worker)) {
            worker.dispose();
        }
        return worker;
    }

    @Override
    public void dispose() {
        lanes.dispose();
    }

    @Override
    public boolean isDisposed() {
        return lanes.isDisposed();
    }

    @Override
    public String toString() {
        return "asScheduler(" + dispatcher + ")";
    }

    /** Tasks that are disposed of together: a worker's or, with no mutex, the scheduler's own. */
    private final class Lane implements Worker {
        private final Disposable.Composite tasks = Disposables.composite();
        private final Dispatcher turns;
        private final @Nullable Mutex mutex;

        Lane(Dispatcher turns, @Nullable Mutex mutex) {
            this.turns = turns;
            this.mutex = mutex;
        }

        @Override
        public Disposable schedule(Runnable action) {
            var task = new Task(action);
            return start(task, () -> run(task));
        }

        @Override
        public Disposable schedule(Runnable action, long delay, TimeUnit unit) {
            if (delay <= 0) {
                return schedule(action);
            }
            var task = new Task(action);
            Duration pause = Duration.ofNanos(unit.toNanos(delay));
            return start(task, () -> {
                Coroutines.delay(pause);
                run(task);
            });
        }

        @Override
        public Disposable schedulePeriodically(Runnable action, long initialDelay, long period, TimeUnit unit) {
            var task = new Task(action);
            long firstNanos = unit.toNanos(Math.max(0, initialDelay));
            long periodNanos = Math.max(1, unit.toNanos(Arguments.atLeast(0, period, "period")));
            return start(task, () -> {
                var metronome = new Metronome(firstNanos, periodNanos);
                while (!task.isDisposed()) {
                    metronome.awaitTick();
                    run(task);
                    Coroutines.yieldNow(); // a task that is always due must not keep the turn
                }
            });
        }

        private Disposable start(Task task, Runnable body) {
            if (!tasks.add(task)) {
                throw Exceptions.failWithRejected();
            }
            Job job = scope.launch(turns, Start.LAZY, body::run);
            job.invokeOnCompletion(_ -> tasks.remove(task));
            task.begin(job);
            return task;
        }

        private void run(Task task) {
            if (mutex == null) {
                task.run();
            } else {
                mutex.withLock(task::run);
            }
        }

        @Override
        public void dispose() {
            tasks.dispose();
            lanes.remove(this);
        }

        @Override
        public boolean isDisposed() {
            return tasks.isDisposed();
        }
    }

    private static final class Task implements Disposable {
        private final Runnable action;
        private volatile boolean disposed;
        private volatile @Nullable Job job;
        private volatile @Nullable Thread runner;

        Task(Runnable action) {
            this.action = notNull(action, "task");
        }

        void begin(Job lazy) {
            job = lazy;
            if (disposed) {
                lazy.cancel();
            } else {
                lazy.start();
            }
        }

        void run() {
            runner = Thread.currentThread();
            try {
                if (!disposed) {
                    action.run();
                }
            } finally {
                runner = null;
            }
        }

        /** Operators dispose of the task that they run in and then go on signalling, so that one is left to finish. */
        @Override
        public void dispose() {
            disposed = true;
            Job started = job;
            if (started != null && !Thread.currentThread().equals(runner)) {
                started.cancel();
            }
        }

        @Override
        public boolean isDisposed() {
            Job started = job;
            return disposed || (started != null && started.isCompleted());
        }
    }
}
