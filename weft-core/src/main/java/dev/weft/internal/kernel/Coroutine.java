package dev.weft.internal.kernel;

import dev.weft.CancelledError;
import dev.weft.CoroutineName;
import dev.weft.Start;
import dev.weft.internal.engine.Work;
import dev.weft.internal.engine.Workers;
import dev.weft.internal.util.Arguments;
import dev.weft.internal.util.FlightEvents;
import dev.weft.internal.util.StackHeadroom;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** A job whose body runs on a strand of its own. */
public abstract class Coroutine extends JobNode implements Ready, Work {
    private static final int MAX_BATCH = 64;

    /** The first turn, on its way to the strand. */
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
    void onThrown(Strand strand, Throwable thrown) {
        CancelledError stop = Unwinding.absorb(this, strand, thrown);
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
        if (start == Start.UNDISPATCHED) {
            startUndispatched();
        } else if (start != Start.LAZY) {
            onStart();
        }
    }

    /** Starts it ahead of the queue, and returns at its first suspension. */
    private void startUndispatched() {
        BoundThread home = context().turns.home();
        if (home != null) {
            home.startUndispatched(this);
        } else {
            var handoff = new HandoffTurn();
            grant(handoff);
            handoff.pass();
        }
    }

    @Override
    final void onStart() {
        context().turns.dispatch(this);
    }

    @Override
    final boolean leavesQueueWhenCancelled() {
        return !is(ATOMIC) && context().turns.canBeHeldUp();
    }

    @Override
    public final boolean hasLeft() {
        return is(BODY_DONE);
    }

    @Override
    void dropBody() {
        fromLauncher = null;
    }

    private @Nullable ClassLoader loader() {
        Object taken = fromLauncher;
        return taken instanceof Propagators.Captured captured ? captured.loader : (ClassLoader) taken;
    }

    @Override
    String kind() {
        return "coroutine";
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public final void grant(Turn turn) {
        BoundThread home = context().turns.home();
        if (home != null) {
            BoundStrand.start(home, this, turn);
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
        ThreadStrand strand = ThreadStrand.ofWorker();
        boolean parallel = firstTurn == Turn.FREE;
        strand.hold(firstTurn);
        firstTurn = Turn.FREE;
        return leaveWorker(strand, runOnWorker(strand), parallel);
    }

    private @Nullable Work leaveWorker(ThreadStrand strand, Ending ending, boolean parallel) {
        if (ending == Ending.COMPLETED) {
            if (parallel && !strand.hasWaited && isLight()) {
                runSiblingsAndLeave(strand);
            } else {
                leaveParent(List.of());
            }
        }
        strand.vacate();
        return strand.takeTurn().handOver();
    }

    /** The flight recorder reads a thread's name once, so while it is in use a named coroutine shares no thread. */
    private @Nullable String nameToRecord() {
        return context().name instanceof CoroutineName name && FlightEvents.mayBeRecorded() ? name.name() : null;
    }

    /**
     * Runs the siblings that are next in the backlog, and leaves the parent together with them. Leaving one by one,
     * workers and launcher would fight over the parent's lock. The parent loses no time, as it waits for those too. It
     * is for coroutines that do not wait, and after one that has, its siblings are likely to.
     */
    @SuppressWarnings("ReferenceEquality")
    private void runSiblingsAndLeave(ThreadStrand strand) {
        JobNode parent = parent();
        List<JobNode> ended = List.of();
        while (parent != null
                && ended.size() < MAX_BATCH
                && strand.runsFree()
                && Workers.pollIf(work -> work instanceof Coroutine next && next.parent() == parent && next.isLight())
                        instanceof Coroutine sibling) {
            Workers.clearThread();
            if (sibling.runOnWorker(strand) != Ending.COMPLETED) {
                break;
            }
            ended = ended.isEmpty() ? new ArrayList<>() : ended;
            ended.add(sibling);
        }
        leaveParent(ended);
        if (!ended.isEmpty() && ended.size() < MAX_BATCH) {
            Workers.letBacklogGather();
        }
    }

    /** Whether keeping this job a little longer keeps nothing else. */
    @SuppressWarnings("ReferenceEquality")
    private boolean isLight() {
        return this instanceof LaunchedCoroutine
                && parent() instanceof JobNode parent
                && context().others == parent.context().others
                && nameToRecord() == null;
    }

    private Ending runOnWorker(ThreadStrand strand) {
        ContextLoader.set(loader());
        if (context().name instanceof CoroutineName name && !Debug.ENABLED) {
            Thread.currentThread().setName(name.name());
        }
        return runBody(strand, false);
    }

    final void runOnBoundThread(BoundStrand strand) {
        if (runBody(strand, ContextLoader.shouldLend(loader())) == Ending.COMPLETED) {
            leaveParent(List.of());
        }
    }

    private Ending runBody(Strand strand, boolean lendsLoader) {
        strand.beginBody(this);
        Object value = null;
        try {
            if (is(ATOMIC) || !isCancelled()) {
                strand.remind();
                value = lendsLoader
                                || Debug.ENABLED
                                || fromLauncher instanceof Propagators.Captured
                                || ThreadState.differs(Context.EMPTY, context())
                        ? callBodyInContext(strand, lendsLoader)
                        : callBody();
            }
        } catch (Throwable thrown) {
            onThrown(strand, thrown);
        }
        return leaveBody(strand, value);
    }

    private Ending leaveBody(Strand strand, @Nullable Object value) {
        dropBody();
        Ending ending = endBody(value);
        if (ending == Ending.TOO_LATE) {
            strand.endBody(this, true); // its canceller found it still queued, and has ended it
        }
        return ending;
    }

    private @Nullable Object callBodyInContext(Strand strand, boolean lendsLoader) throws Exception {
        Callable<@Nullable Object> inContext = () -> Debug.ENABLED
                ? Debug.call(strand, Context.EMPTY, this, this::callBody)
                : ThreadState.call(strand, Context.EMPTY, context(), this::callBody);
        Callable<@Nullable Object> withCaptured = fromLauncher instanceof Propagators.Captured captured
                ? () -> ThreadState.call(strand, captured.elements, inContext)
                : inContext;
        return lendsLoader
                ? ThreadState.call(strand, Context.EMPTY, Context.of(new ContextLoader(loader())), withCaptured)
                : withCaptured.call();
    }

    @Override
    public final JobNode job() {
        return this;
    }

    @Override
    public final void abandon(RuntimeException cause) {
        Propagation.fail(this, cause, is(ATOMIC) ? SEALED : SEALED | CANCELLED);
        dropBody();
        finish(null);
    }
}
