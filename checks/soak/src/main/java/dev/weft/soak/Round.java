package dev.weft.soak;

import static dev.weft.Coroutines.currentContext;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.future;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withContext;

import dev.weft.Action;
import dev.weft.CoroutineContext;
import dev.weft.CoroutineDump;
import dev.weft.Dispatcher;
import dev.weft.Job;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** One performance of a plan. */
final class Round implements Replayable {
    final Plan plan;
    final SharedFixtures fixtures;
    final Places places = new Places();
    final Obligations obligations = new Obligations(what -> require(false, what));

    private final List<Job> exposed = new CopyOnWriteArrayList<>();
    private final Thread caller;
    private volatile @Nullable Job root;

    /** Not volatile, which would order the very memory accesses that the soak is testing. */
    private final AtomicBoolean advanced = new AtomicBoolean();

    Round(Plan plan, SharedFixtures fixtures) {
        this.plan = plan;
        this.fixtures = fixtures;
        Thread.Builder builder = switch (Coverage.count(plan.caller())) {
            case PLATFORM_THREAD -> Thread.ofPlatform().daemon();
            case VIRTUAL_THREAD -> Thread.ofVirtual();
        };
        this.caller = builder.name("soak-caller-" + plan.seed()).unstarted(this::call);
    }

    /** Returns when the program has ended and its obligations are settled. If that never happens, the watchdog says so. */
    void play() throws InterruptedException {
        Coverage.count(plan.roundKind());
        try (places) {
            caller.start();
            strike();
            caller.join();
            while (!obligations.isSettled()) {
                Thread.sleep(1);
            }
        }
    }

    boolean isStormy() {
        return plan.roundKind() == RoundKind.STORMY;
    }

    boolean interruptsCaller() {
        return plan.strikes().contains(Plan.Strike.INTERRUPT_THE_CALLER);
    }

    boolean mayInterrupt(Thread thread) {
        return thread.equals(caller) && interruptsCaller();
    }

    /** Offers the job to the strikes. */
    Job expose(Job job) {
        if (isStormy()) {
            exposed.add(job);
        }
        return job;
    }

    void advance() {
        advanced.setOpaque(true);
    }

    @Override
    public long seed() {
        return plan.seed();
    }

    @Override
    public boolean hasAdvanced() {
        return advanced.getAndSet(false);
    }

    void require(boolean promise, String otherwise) {
        if (!promise) {
            fail(otherwise, new AssertionError("seen here, on " + Thread.currentThread()));
        }
    }

    void fail(String what, Throwable evidence) {
        Violation.report(new Violation(what, this, evidence));
    }

    @Override
    public String describe() {
        return plan + "\nStill due: " + obligations.outstanding() + "\n\n" + dump();
    }

    @Override
    public String replayArguments() {
        return "--round " + seed();
    }

    @Override
    public String dump() {
        Job job = root;
        return job == null
                ? "The round's first body has not begun."
                : CoroutineDump.of(job).toString();
    }

    private void strike() {
        var choices = new Choices(plan.seed()).fork();
        for (Plan.Strike strike : plan.strikes()) {
            LockSupport.parkNanos(choices.micros(4_000).toNanos());
            int fromNewest = choices.between(0, 7);
            if (strike == Plan.Strike.INTERRUPT_THE_CALLER) {
                caller.interrupt();
                Coverage.count(strike);
            } else if (!exposed.isEmpty()) {
                exposed.get(Math.max(0, exposed.size() - 1 - fromNewest)).cancel();
                Coverage.count(strike);
            }
        }
    }

    private void call() {
        var frame = new Frame(this, new Choices(plan.seed()).fork());
        try {
            enter(frame);
        } catch (Throwable failure) {
            Failures.explain(this, failure);
        }
        require(!caller.isInterrupted() || interruptsCaller(), "an interrupt was left on the caller");
        require(!Frame.threadHasLabel(), "a context element was left on the caller");
    }

    private void enter(Frame frame) throws Exception {
        CoroutineContext context = frame.context(Place.INHERITED).plus(Failures.handler(frame, frame.choices.oneIn(2)));
        Action<Exception> body = () -> {
            root = currentJob();
            frame.run(_ -> Interpreter.perform(frame, plan.steps()));
        };
        Obligations.Obligation completion = obligations.expect("the round's outermost job ends");
        Runnable end = () -> {
            frame.end();
            completion.settle();
        };
        if (Coverage.count(plan.entry()) == Plan.Entry.SHARED_SCOPE) {
            Job job = fixtures.scope.launch(context, body);
            job.invokeOnCompletion(_ -> end.run());
            job.join(); // an interrupt ends this wait, and the job goes on
            return;
        }
        try {
            switch (plan.entry()) {
                case RUN_BLOCKING ->
                    runBlocking(context, () -> {
                        places.limit(Objects.requireNonNull(currentContext().get(Dispatcher.KEY)), 1);
                        body.run();
                    });
                case FUTURE ->
                    future(context, () -> {
                                body.run();
                                return true;
                            })
                            .join();
                default -> withContext(context, body);
            }
        } finally {
            end.run();
        }
    }
}
