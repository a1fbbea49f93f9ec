package dev.weft.soak;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.timeLeft;
import static dev.weft.Coroutines.yieldNow;

import dev.weft.Action;
import dev.weft.CoroutineContext;
import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.Start;
import java.time.Duration;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The body of one coroutine or scope function, as the soak sees it: what it should find, and what encloses it. */
final class Frame {
    interface Body {
        void run(Frame frame) throws Exception;
    }

    private static final ThreadLocal<Object> LOCAL = new ThreadLocal<>();
    private static final ScopedValue<Object> SCOPED = ScopedValue.newInstance();

    final Round round;
    final Choices choices;

    private final @Nullable Frame parent;
    /** What the context binds the thread-local and the scoped value to. */
    private final Object label;
    /** Whether the body began undispatched, and so may still be running on its launcher's turn. */
    private final boolean onLoan;

    private final Enclosure enclosure;

    private final Queue<Job> children = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean begun = new AtomicBoolean();
    private volatile boolean ended;

    Frame(Round round, Choices choices) {
        this(round, choices, null, new Object(), false, Enclosure.NONE);
    }

    private Frame(
            Round round, Choices choices, @Nullable Frame parent, Object label, boolean onLoan, Enclosure enclosure) {
        this.round = round;
        this.choices = choices;
        this.parent = parent;
        this.label = label;
        this.onLoan = onLoan;
        this.enclosure = enclosure;
    }

    static boolean threadHasLabel() {
        return LOCAL.get() != null || SCOPED.isBound();
    }

    /** A frame inside this one, with the same context. */
    Frame nested() {
        return nested(choices.seed());
    }

    Frame nested(long seed) {
        return new Frame(round, new Choices(seed), this, label, onLoan, enclosure);
    }

    /** A frame inside this one, for a body that is given the new frame's {@link #context}. */
    Frame relabelled() {
        return new Frame(round, choices.fork(), this, new Object(), onLoan, enclosure);
    }

    /** The frame for the body of a plan's scope function, which is about to be called. */
    Frame inside(Step.Scope scope) {
        Object innerLabel = scope.kind() == Step.Scope.Kind.WITH_CONTEXT ? new Object() : label;
        return new Frame(round, choices.fork(), this, innerLabel, onLoan, enclosure.enter(scope));
    }

    /** A frame for what runs in this one's context, but in a free-standing scope. */
    Frame detached() {
        return new Frame(round, choices.fork(), this, label, onLoan, Enclosure.NONE);
    }

    boolean isWithin(Frame outer) {
        return equals(outer) || (parent != null && parent.isWithin(outer));
    }

    CoroutineContext context(Place place) {
        return round.places
                .context(Coverage.count(place))
                .plus(CoroutineContext.of(LOCAL, label))
                .plus(CoroutineContext.of(SCOPED, label));
    }

    /** Runs this frame's body, which may happen only once. */
    void run(Body body) throws Exception {
        require(!begun.getAndSet(true), "a body ran twice");
        Obligations.Obligation cleanup = round.obligations.expect("a body runs its finally block");
        try {
            check();
            body.run(this);
        } finally {
            check();
            cleanup.settle();
        }
    }

    /** Notes that Weft has declared this frame's job over. */
    void end() {
        ended = true;
        require(children.stream().allMatch(Job::isCompleted), "a job ended before one of its children");
    }

    /** Runs the body in a {@code coroutineScope}. */
    void scope(Body body) throws Exception {
        Frame inner = nested();
        try {
            coroutineScope(() -> inner.run(body));
        } finally {
            inner.end();
        }
        check();
    }

    /** Starts a child on any dispatcher, in any mode. It is cancelled only along with its parent. */
    Job spawn(Body body) {
        Job job = start(Step.Child.Builder.LAUNCH, choices.pick(Start.class), choices.pick(Place.class), body);
        job.start();
        return job;
    }

    /** As {@link #spawn}, for a child that nobody depends on, so a strike may cancel it alone. */
    Job spawnExposed(Body body) {
        return round.expose(spawn(body));
    }

    /** Starts a child that may block until another coroutine acts, and so must hold no turn that others need. */
    Job spawnBlocking(Body body) {
        return start(Step.Child.Builder.LAUNCH, Start.DEFAULT, Place.IO, body);
    }

    Job start(Step.Child.Builder builder, Start start, Place place, Body body) {
        var child = new Frame(
                round, choices.fork(), this, new Object(), Coverage.count(start) == Start.UNDISPATCHED, enclosure);
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        Obligations.Obligation completion = round.obligations.expect("a job calls its completion handler");
        Job job = switch (Coverage.count(builder)) {
            case LAUNCH -> Coroutines.launch(child.context(place), start, () -> Dirt.around(child, loader, body));
            case ASYNC ->
                async(child.context(place), start, () -> {
                    Dirt.around(child, loader, body);
                    return round.plan.seed();
                });
        };
        children.add(job);
        job.invokeOnCompletion(cause -> {
            child.end();
            boolean mayBeSkipped = cause != null && (start == Start.DEFAULT || start == Start.LAZY);
            require(child.begun.get() || mayBeSkipped, "a coroutine ended without running its body");
            if (cause != null && !round.isStormy()) {
                round.fail("a coroutine of a calm round did not succeed", cause);
            }
            completion.settle();
        });
        return job;
    }

    /** Waits a little, or not at all. */
    void pause() {
        pause(choices);
    }

    /** As {@link #pause()}, for a coroutine that shares this frame and has brought its own choices. */
    void pause(Choices own) {
        switch (own.between(0, 7)) {
            case 0 -> delay(own.micros(1_000));
            case 1, 2, 3 -> yieldNow();
            default -> {}
        }
        check();
    }

    /** Checks what must hold whenever a body runs. Call it after each wait. */
    @SuppressWarnings("ReferenceEquality") // labels and threads are compared by identity
    void check() {
        round.advance();
        require(LOCAL.get() == label, "a thread-local does not have the value of the context");
        require(SCOPED.isBound() && SCOPED.get() == label, "a scoped value does not have the value of the context");
        Thread thread = Thread.currentThread();
        require(
                !thread.isInterrupted()
                        || round.mayInterrupt(thread)
                        || (currentJob().isCancelled() && !enclosure.spared()),
                "a coroutine was interrupted inside uninterrupted, or though nobody cancelled it");
        for (Frame frame = this; frame != null; frame = frame.parent) {
            require(!frame.ended, "a body is running although a job around it has ended");
        }
        keepTurn(Thread::onSpinWait);
    }

    void checkTimeLeft() {
        Optional<Duration> left = timeLeft();
        require(
                enclosure
                        .timeout()
                        .map(timeout -> left.filter(timeout::allows).isPresent())
                        .orElse(left.isEmpty()),
                "timeLeft gave " + left + " under " + enclosure.timeout());
    }

    /** Runs code that makes no Weft wait, counting the caller among those that run on its dispatcher. */
    <X extends Exception> void keepTurn(Action<X> code) throws X {
        if (onLoan) {
            code.run();
        } else {
            round.places.occupy(round, code);
        }
    }

    void require(boolean promise, String otherwise) {
        round.require(promise, otherwise);
    }
}
