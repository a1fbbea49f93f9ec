package dev.weft.reactor;

import static java.util.Objects.requireNonNull;

import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Dispatcher;
import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.flow.Flow;
import dev.weft.sync.Mutex;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.Exceptions;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** Runs each task as a coroutine. */
final class DispatcherScheduler implements Scheduler {
    private final Dispatcher dispatcher;
    private final CoroutineScope scope = CoroutineScope.supervised();
    private final InstantSource clockOfMaker = Coroutines.currentClock();
    private final Disposable.Composite groups = Disposables.composite();
    private final TaskGroup direct;

    DispatcherScheduler(Dispatcher dispatcher) {
        this.dispatcher = dispatcher;
        this.direct = new TaskGroup(dispatcher, null);
        groups.add(direct);
    }

    Dispatcher dispatcher() {
        return dispatcher;
    }

    /** The clock that its delays follow, so virtual time in a test. */
    @Override
    public long now(TimeUnit unit) {
        InstantSource ofCaller = Coroutines.currentClock();
        InstantSource clock = ofCaller.equals(InstantSource.system()) ? clockOfMaker : ofCaller;
        return clock.equals(InstantSource.system())
                ? Scheduler.super.now(unit)
                : unit.convert(Duration.between(Instant.EPOCH, clock.instant()));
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
        var worker = new TaskGroup(inOrder, new Mutex());
        if (!groups.add(worker)) {
            worker.dispose();
        }
        return worker;
    }

    @Override
    public void dispose() {
        groups.dispose();
    }

    @Override
    public boolean isDisposed() {
        return groups.isDisposed();
    }

    @Override
    public String toString() {
        return "asScheduler(" + dispatcher + ")";
    }

    /** Tasks that are disposed of together: a worker's or, with no mutex, the scheduler's own. */
    private final class TaskGroup implements Worker {
        private final Disposable.Composite tasks = Disposables.composite();
        private final Dispatcher turns;
        private final @Nullable Mutex mutex;

        TaskGroup(Dispatcher turns, @Nullable Mutex mutex) {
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
            if (period < 0) {
                throw new IllegalArgumentException("period must be at least 0, but was " + period);
            }
            Flow<Long> ticks = Flow.interval(
                    Duration.ofNanos(unit.toNanos(Math.max(0, initialDelay))),
                    Duration.ofNanos(Math.max(1, unit.toNanos(period))));
            return start(
                    task,
                    () -> ticks.any(_ -> {
                        run(task);
                        Coroutines.yieldNow(); // a task that is always due must not keep the turn
                        return task.isDisposed();
                    }));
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
            groups.remove(this);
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
            this.action = Schedulers.onSchedule(requireNonNull(action, "task must not be null"));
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
