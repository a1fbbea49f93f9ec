package dev.weft.soak;

import static dev.weft.Coroutines.runBlocking;

import dev.weft.CoroutineDump;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.CoroutineScope;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** One performance of a timed plan. A shorter round makes the first operations of a longer one with the same plan. */
final class TimedRound implements Replayable {
    final TimedPlan plan;
    final Places places = new Places();
    final Loopback loopback = new Loopback();
    final ScratchFile file = new ScratchFile();

    /** The parent of the caller if that is a child, and of any coroutine that prepares an operation. */
    final CoroutineScope scope;

    private final int operations;
    private final AtomicInteger made = new AtomicInteger();
    private final AtomicBoolean advanced = new AtomicBoolean();

    TimedRound(TimedPlan plan, int operations) {
        this.plan = plan;
        this.operations = operations;
        CoroutineExceptionHandler handler = (_, failure) -> fail("a failure reached the handler", failure);
        this.scope = CoroutineScope.supervised(handler);
    }

    /** Returns when the operations have been made. If that never happens, the watchdog says so. */
    void play() {
        try (places;
                loopback;
                file;
                scope) {
            switch (Coverage.count(plan.caller())) {
                case PLATFORM_THREAD -> operate();
                case VIRTUAL_THREAD -> Thread.ofVirtual().start(this::operate).join();
                case RUN_BLOCKING -> runBlocking(this::operate);
                case CHILD ->
                    scope.launch(places.context(plan.place()), this::operate).join();
            }
        } catch (IOException | InterruptedException | RuntimeException failure) {
            fail("a timed round failed outside its operations", failure);
        }
    }

    void fail(String what, Throwable evidence) {
        Violation.report(new Violation(plan.op().argument() + ": " + what, this, evidence));
    }

    @Override
    public long seed() {
        return plan.seed();
    }

    @Override
    public boolean hasAdvanced() {
        return advanced.getAndSet(false);
    }

    @Override
    public String dump() {
        return CoroutineDump.of(scope.job()).toString();
    }

    @Override
    public String describe() {
        return plan + "\nOperations finished: " + made.get() + "\n" + (scope.isActive() ? "\n" + dump() : "");
    }

    @Override
    public String replayArguments() {
        return "--timed-round " + seed();
    }

    private void operate() {
        var choices = new Choices(plan.operationsSeed());
        try {
            while (made.get() < operations) {
                var call = new TimedCall(this, choices.fork());
                plan.op().body.perform(call);
                if (Violation.first() != null) {
                    return;
                }
                TimedTally.count(plan.op(), call.outcome());
                made.incrementAndGet();
                advanced.setOpaque(true);
            }
        } catch (Throwable failure) {
            fail("an operation ended with neither a result nor a timeout", failure);
        }
    }
}
