package dev.weft.internal;

import dev.weft.CancelledError;
import dev.weft.Start;
import dev.weft.engine.Headroom;
import dev.weft.engine.Work;
import dev.weft.engine.Workers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A job whose body runs on a strand of its own. */
public abstract class Coroutine extends JobNode implements Ready, Work {
    private static final int MAX_BATCH = 64;

    /** The first turn, on its way to the strand. */
    private Turn firstTurn = Turn.FREE;

    Coroutine(@Nullable JobNode parent, Context context, int traits) {
        super(parent, context, traits);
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
        CancelledError stop = Propagation.absorb(this, strand, thrown);
        if (stop != null) {
            Propagation.failWithSuppressed(this, stop, false, false); // no caller is left to own it
        }
    }

    final void begin(Start start) {
        Headroom.require();
        if (Debug.ENABLED) {
            Debug.onLaunch(this);
        }
        attach();
        if (start == Start.UNDISPATCHED) {
            context().turns.startUndispatched(this);
        } else if (start != Start.LAZY) {
            onStart();
        }
    }

    @Override
    final void onStart() {
        context().turns.dispatch(this);
    }

    @Override
    String kind() {
        return "coroutine";
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public final void grant(Turn turn) {
        BoundDispatcher home = context().turns.home();
        if (home != null) {
            BoundStrand.start(home, this, turn);
        } else if (turn == Turn.FREE) {
            Workers.enqueue(this);
        } else {
            Workers.start(with(turn));
        }
    }

    /** This coroutine as work for a worker, which will run it on the given turn. */
    final Work with(Turn turn) {
        firstTurn = turn;
        return this;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public final @Nullable Work perform() {
        ThreadStrand strand = ThreadStrand.ofWorker();
        boolean parallel = firstTurn == Turn.FREE;
        strand.turn = firstTurn;
        firstTurn = Turn.FREE;
        if (endBody(runBody(strand)) == Ending.COMPLETED) {
            if (parallel && isLight()) {
                runSiblingsAndLeave(strand);
            } else {
                leaveParent(List.of());
            }
        }
        strand.vacate();
        return strand.takeTurn().handOver();
    }

    /**
     * Runs the siblings that are next in the backlog, and leaves the parent together with them. Leaving one by one,
     * workers and launcher would fight over the parent's lock. The parent loses no time, as it waits for those too.
     */
    @SuppressWarnings("ReferenceEquality")
    private void runSiblingsAndLeave(ThreadStrand strand) {
        JobNode parent = parent();
        List<JobNode> ended = List.of();
        while (parent != null
                && ended.size() < MAX_BATCH
                && strand.turn == Turn.FREE
                && Workers.pollIf(work -> work instanceof Coroutine next && next.parent() == parent && next.isLight())
                        instanceof Coroutine sibling) {
            Thread.interrupted(); // as between any two pieces of a worker's work
            if (sibling.endBody(sibling.runBody(strand)) != Ending.COMPLETED) {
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
                && context().others == parent.context().others;
    }

    final void runOn(Strand strand) {
        finish(runBody(strand));
    }

    private @Nullable Object runBody(Strand strand) {
        strand.beginBody(this);
        Object value = null;
        try {
            if (is(ATOMIC) || !isCancelled()) {
                strand.remind();
                value = Debug.ENABLED
                        ? Debug.call(strand, Context.EMPTY, this, this::callBody)
                        : ThreadState.differs(Context.EMPTY, context())
                                ? ThreadState.call(strand, Context.EMPTY, context(), this::callBody)
                                : callBody();
            }
        } catch (Throwable thrown) {
            onThrown(strand, thrown);
        }
        dropBody();
        return value;
    }

    @Override
    public final JobNode job() {
        return this;
    }

    @Override
    public final boolean isCaller() {
        return false;
    }

    @Override
    public final void abandon(RuntimeException cause) {
        Propagation.fail(this, cause, is(ATOMIC) ? SEALED : SEALED | CANCELLED);
        dropBody();
        finish(null);
    }
}
