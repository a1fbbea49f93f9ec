package dev.weft.internal.kernel.scope;

import dev.weft.CancelledError;
import dev.weft.CoroutineName;
import dev.weft.Start;
import dev.weft.internal.engine.Work;
import dev.weft.internal.engine.Workers;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.Debug;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.job.Propagation;
import dev.weft.internal.kernel.job.Roots;
import dev.weft.internal.kernel.runner.ContextLoader;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.runner.FiberRunner;
import dev.weft.internal.kernel.runner.HandoffTurn;
import dev.weft.internal.kernel.runner.RunnableJob;
import dev.weft.internal.kernel.runner.ThreadRunner;
import dev.weft.internal.kernel.runner.ThreadState;
import dev.weft.internal.kernel.turn.BoundThread;
import dev.weft.internal.kernel.turn.Ready;
import dev.weft.internal.kernel.turn.Turn;
import dev.weft.internal.util.Arguments;
import dev.weft.internal.util.FlightEvents;
import dev.weft.internal.util.StackHeadroom;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** A job whose body runs on a runner of its own. */
public abstract class Coroutine extends RunnableJob implements Ready, Work {
    private static final int MAX_BATCH = 64;

    /** The first turn, on its way to the runner. */
    private Turn firstTurn = Turn.FREE;

    /** What {@link Propagators#capture} gave, until the body has ended or is dropped. One field saves eight bytes. */
    private @Nullable Object fromLauncher;

    Coroutine(@Nullable JobNode parent, Context context, int traits) {
        super(parent, context, traits);
        fromLauncher = Propagators.capture(context);
    }

    static int traits(Start start) {
        return switch (Arguments.notNull(start, "start")) {
            case DEFAULT -> STARTED;
            case LAZY -> 0;
            case ATOMIC, UNDISPATCHED -> STARTED | ATOMIC;
        };
    }

    abstract @Nullable Object callBody() throws Exception;

    /** Takes in what the body threw. */
    void onThrown(CoroutineRunner runner, Throwable thrown) {
        CancelledError stop = Unwinding.absorb(this, runner, thrown);
        if (stop != null) {
            Unwinding.absorbSuppressed(this, stop);
        }
    }

    final void begin(Start start) {
        StackHeadroom.require();
        if (Debug.ENABLED) {
            Debug.onLaunch(this);
        }
        attach();
        if (parent() == null) {
            Roots.addUntilCompleted(this);
        }
        if (start == Start.UNDISPATCHED) {
            startUndispatched();
        } else if (start != Start.LAZY) {
            onStart();
        }
    }

    /** Starts it ahead of the queue, and returns at its first suspension. */
    private void startUndispatched() {
        BoundThread home = context().turns().home();
        if (home != null) {
            home.startUndispatched(this);
        } else {
            var handoff = new HandoffTurn();
            grant(handoff);
            handoff.pass();
        }
    }

    @Override
    protected final void onStart() {
        context().turns().dispatch(this);
    }

    @Override
    protected final boolean leavesQueueWhenCancelled() {
        return !is(ATOMIC) && context().turns().canBeHeldUp();
    }

    @Override
    public final boolean hasLeft() {
        return is(BODY_DONE);
    }

    @Override
    protected void dropBody() {
        fromLauncher = null;
    }

    private @Nullable ClassLoader loader() {
        Object taken = fromLauncher;
        return taken instanceof Propagators.Captured captured ? captured.loader : (ClassLoader) taken;
    }

    @Override
    protected String kind() {
        return "coroutine";
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public final void grant(Turn turn) {
        BoundThread home = context().turns().home();
        if (home != null) {
            FiberRunner.start(home, this, this::runOnBoundThread, turn);
        } else if (turn == Turn.FREE) {
            Workers.enqueue(this);
        } else {
            Workers.start(with(turn));
        }
    }

    /** This coroutine as work for a worker, which will run it on the given turn. */
    public final Work with(Turn turn) {
        firstTurn = turn;
        return this;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public final @Nullable Work perform() {
        if (nameToRecord() instanceof String name
                && !name.equals(Thread.currentThread().getName())) {
            Workers.startAlone(name, this);
            return null;
        }
        ThreadRunner runner = ThreadRunner.ofWorker();
        boolean parallel = firstTurn == Turn.FREE;
        runner.hold(firstTurn);
        firstTurn = Turn.FREE;
        return leaveWorker(runner, runOnWorker(runner), parallel);
    }

    private @Nullable Work leaveWorker(ThreadRunner runner, Ending ending, boolean parallel) {
        if (ending == Ending.COMPLETED) {
            if (parallel && !runner.hasWaited() && isLight()) {
                runSiblingsAndLeave(runner);
            } else {
                leaveParent(List.of());
            }
        }
        runner.vacate();
        return runner.takeTurn().handOver();
    }

    /** The flight recorder reads a thread's name once, so while it is in use a named coroutine shares no thread. */
    private @Nullable String nameToRecord() {
        return context().name() instanceof CoroutineName name && FlightEvents.mayBeRecorded() ? name.name() : null;
    }

    /**
     * Runs the siblings that are next in the backlog, and leaves the parent together with them. Leaving one by one,
     * workers and launcher would fight over the parent's lock. The parent loses no time, as it waits for those too. It
     * is for coroutines that do not wait, and after one that has, its siblings are likely to.
     */
    @SuppressWarnings("ReferenceEquality")
    private void runSiblingsAndLeave(ThreadRunner runner) {
        JobNode parent = parent();
        List<JobNode> ended = List.of();
        while (parent != null
                && ended.size() < MAX_BATCH
                && runner.runsFree()
                && Workers.pollIf(work -> work instanceof Coroutine next && next.parent() == parent && next.isLight())
                        instanceof Coroutine sibling) {
            Workers.clearThread();
            if (sibling.runOnWorker(runner) != Ending.COMPLETED) {
                break;
            }
            ended = ended.isEmpty() ? new ArrayList<>() : ended;
            ended.add(sibling);
        }
        leaveParent(ended);
    }

    /** Whether keeping this job a little longer keeps nothing else. */
    @SuppressWarnings("ReferenceEquality")
    private boolean isLight() {
        return this instanceof LaunchedCoroutine
                && !is(DAEMON)
                && parent() instanceof JobNode parent
                && context().others() == parent.context().others()
                && nameToRecord() == null;
    }

    private Ending runOnWorker(ThreadRunner runner) {
        ContextLoader.set(loader());
        if (context().name() instanceof CoroutineName name && !Debug.ENABLED) {
            Thread.currentThread().setName(name.name());
        }
        return runBody(runner, false);
    }

    private void runOnBoundThread(FiberRunner runner) {
        if (runBody(runner, ContextLoader.shouldLend(loader())) == Ending.COMPLETED) {
            leaveParent(List.of());
        }
    }

    private Ending runBody(CoroutineRunner runner, boolean lendsLoader) {
        runner.beginBody(this);
        Object value = null;
        try {
            if (is(ATOMIC) || !isCancelled()) {
                runner.remind();
                value = lendsLoader
                                || Debug.ENABLED
                                || fromLauncher instanceof Propagators.Captured
                                || ThreadState.differs(Context.EMPTY, context())
                        ? callBodyInContext(runner, lendsLoader)
                        : callBody();
            }
        } catch (Throwable thrown) {
            onThrown(runner, thrown);
        }
        return leaveBody(runner, value);
    }

    private Ending leaveBody(CoroutineRunner runner, @Nullable Object value) {
        dropBody();
        Ending ending = endBody(value);
        if (ending == Ending.TOO_LATE) {
            runner.endBody(this, true); // its canceller found it still queued, and has ended it
        }
        return ending;
    }

    private @Nullable Object callBodyInContext(CoroutineRunner runner, boolean lendsLoader) throws Exception {
        Callable<@Nullable Object> inContext = () -> Debug.ENABLED
                ? DebugNames.call(runner, Context.EMPTY, this, this::callBody)
                : ThreadState.call(runner, Context.EMPTY, context(), this::callBody);
        Callable<@Nullable Object> withCaptured = fromLauncher instanceof Propagators.Captured captured
                ? () -> ThreadState.call(runner, captured.elements, inContext)
                : inContext;
        return lendsLoader
                ? ThreadState.call(runner, Context.EMPTY, Context.of(new ContextLoader(loader())), withCaptured)
                : withCaptured.call();
    }

    @Override
    public final JobNode job() {
        return this;
    }

    @Override
    public void abandon(RuntimeException cause) {
        Propagation.fail(this, cause, is(ATOMIC) ? SEALED : SEALED | CANCELLED);
        dropBody();
        finish(null);
    }
}
