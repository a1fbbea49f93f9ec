package dev.weft.internal;

import dev.weft.CancelledError;
import dev.weft.Start;
import dev.weft.engine.Work;
import dev.weft.engine.Workers;
import org.jspecify.annotations.Nullable;

/** A job whose body runs on a strand of its own. */
public abstract class Coroutine extends JobNode implements Ready, Work {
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
    public final @Nullable Work perform() {
        ThreadStrand strand = ThreadStrand.ofWorker();
        strand.turn = firstTurn;
        firstTurn = Turn.FREE;
        runOn(strand);
        return strand.takeTurn().handOver();
    }

    final void runOn(Strand strand) {
        strand.beginBody(this);
        Object value = null;
        try {
            if (is(ATOMIC) || !isCancelled()) {
                strand.remind();
                value = ThreadState.differs(Context.EMPTY, context())
                        ? ThreadState.call(strand, Context.EMPTY, context(), this::callBody)
                        : callBody();
            }
        } catch (Throwable thrown) {
            onThrown(strand, thrown);
        }
        dropBody();
        finish(value);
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
