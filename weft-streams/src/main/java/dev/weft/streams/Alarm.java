package dev.weft.streams;

import dev.weft.Job;
import dev.weft.Start;
import dev.weft.engine.Clock;
import dev.weft.engine.Timer;
import dev.weft.internal.Context;
import dev.weft.internal.Environment;
import dev.weft.internal.JobNode;
import dev.weft.internal.LaunchedCoroutine;
import org.jspecify.annotations.Nullable;

/**
 * A junction's timer, with the clock and the class loader of whoever subscribed. It rings in the junction's loop, from a
 * coroutine and not from the timer thread. It is set only in that loop, and cancelled with the junction.
 */
@SuppressWarnings("ReferenceEquality")
final class Alarm extends CancellableManager.Child {
    private final Junction<?> junction;
    private final Environment environment;
    private final Runnable ring;
    private final @Nullable ClassLoader loader = Thread.currentThread().getContextClassLoader();
    private volatile @Nullable Timer timer;

    Alarm(Junction<?> junction, Environment environment, Runnable ring) {
        this.junction = junction;
        this.environment = environment;
        this.ring = ring;
        junction.parts.link(this);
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
                    junction.loop.execute(() -> ringFor(this));
                });
                environment.track((JobNode) job);
            }
        };
        timer = next;
        if (deadline != Long.MAX_VALUE) {
            clock().schedule(next, deadline);
        }
        if (junction.parts.isCancelled()) {
            clock().cancel(next);
        }
    }

    private void ringFor(Timer fired) {
        if (timer == fired && !junction.parts.isCancelled()) {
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
