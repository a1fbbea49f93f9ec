package dev.weft.streams;

import dev.weft.Job;
import dev.weft.Start;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.Environment;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.scope.LaunchedCoroutine;
import dev.weft.internal.time.Clock;
import dev.weft.internal.time.Timer;
import org.jspecify.annotations.Nullable;

/**
 * A processor's timer, with the clock and the class loader of whoever subscribed. It rings in the processor's loop, from a
 * coroutine and not from the timer thread. It is set only in that loop, and cancelled with the processor.
 */
@SuppressWarnings("ReferenceEquality")
final class ProcessorTimer extends CancellableManager.Child {
    private final LoopProcessor<?> processor;
    private final Environment environment;
    private final Runnable ring;
    private final @Nullable ClassLoader loader = Thread.currentThread().getContextClassLoader();
    private volatile @Nullable Timer timer;

    ProcessorTimer(LoopProcessor<?> processor, Environment environment, Runnable ring) {
        this.processor = processor;
        this.environment = environment;
        this.ring = ring;
        processor.parts.link(this);
    }

    Clock clock() {
        return environment.clock();
    }

    boolean isSet() {
        return timer != null;
    }

    /** Replaces any earlier setting. */
    void setIn(long nanos) {
        setAt(clock().deadlineAfter(nanos));
    }

    void setAt(long deadline) {
        cancelChild();
        Timer next = new Timer() {
            @Override
            public void fire() {
                Job job = LaunchedCoroutine.launch(null, Context.ROOT.in(environment), Start.DEFAULT, () -> {
                    Thread.currentThread().setContextClassLoader(loader);
                    processor.loop.execute(() -> ringFor(this));
                });
                environment.track((JobNode) job);
            }
        };
        timer = next;
        if (deadline != Long.MAX_VALUE) {
            clock().schedule(next, deadline);
        }
        if (processor.parts.isCancelled()) {
            clock().cancel(next);
        }
    }

    private void ringFor(Timer fired) {
        if (timer == fired && !processor.parts.isCancelled()) {
            timer = null;
            ring.run();
        }
    }

    @Override
    void cancelChild() {
        Timer set = timer;
        if (set != null) {
            clock().cancel(set);
        }
    }
}
