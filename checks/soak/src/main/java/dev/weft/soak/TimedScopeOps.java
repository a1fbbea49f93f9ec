package dev.weft.soak;

import static dev.weft.Coroutines.isActive;

import dev.weft.CoroutineContext;
import dev.weft.Coroutines;
import dev.weft.Task;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** Timed blocks that do their work in a nested scope function, which must pass on the result of work that was done. */
final class TimedScopeOps {
    /** None computes until it is cancelled, which it never would be. */
    private static final List<Work> SHIELDED_WORK = List.of(Work.NONE, Work.JOIN, Work.DELAY, Work.SLEEP);

    private interface ScopeFunction {
        Boolean run(Task<Boolean, Exception> body) throws Exception;
    }

    private TimedScopeOps() {}

    /** The work ends with a write to a channel that an interrupt would close. */
    static void uninterrupted(TimedCall call) throws Exception {
        FileChannel file = call.round.file.channel();
        long before = call.round.file.size();
        Work work = call.choices.pick(Work.class);
        runNested(call, Coroutines::uninterrupted, () -> {
            work.perform(call);
            return file.write(ByteBuffer.allocate(1), before) == 1;
        });
        call.require(file.isOpen(), "an interrupt closed the file");
        call.requireResultExactlyIf(call.round.file.size() > before, "the work was done");
    }

    static void nonCancellable(TimedCall call) throws Exception {
        Work before = call.choices.pick(Work.COMPUTING);
        Work work = call.choices.pick(SHIELDED_WORK);
        var begun = new AtomicBoolean();
        var done = new AtomicBoolean();
        call.run(() -> {
            begun.set(true);
            before.perform(call);
            return Coroutines.nonCancellable(() -> finish(call, work, done));
        });
        call.require(done.get() == begun.get(), "a timeout stopped the work");
        call.requireResultExactlyIf(done.get(), "the work was done");
    }

    /** With the inherited dispatcher, this is {@code coroutineScope}. */
    static void withContext(TimedCall call) throws Exception {
        CoroutineContext context = call.round.places.context(call.choices.pick(Place.class));
        Work work = call.choices.pick(Work.COMPUTING_OR_DELAY);
        var done = new AtomicBoolean();
        runNested(call, body -> Coroutines.withContext(context, body), () -> finish(call, work, done));
        call.requireResultExactlyIf(done.get(), "the work was done");
    }

    private static void runNested(TimedCall call, ScopeFunction function, Task<Boolean, Exception> body)
            throws Exception {
        Work before = call.choices.pick(Work.COMPUTING);
        call.run(() -> {
            before.perform(call);
            boolean wasActive = isActive();
            return function.run(() -> {
                call.require(wasActive, "a scope function began in a block that had timed out");
                return body.call();
            });
        });
    }

    private static boolean finish(TimedCall call, Work work, AtomicBoolean done) throws InterruptedException {
        work.perform(call);
        done.set(true);
        return true;
    }
}
