package dev.weft.streams;

import static dev.weft.internal.Arguments.notNull;

import dev.weft.internal.SerialLoop;
import dev.weft.internal.WaitQueue;
import java.util.concurrent.Flow;
import java.util.concurrent.Flow.Subscriber;
import java.util.concurrent.Flow.Subscription;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A publisher whose subscribers share one run of a block. The subscribers and the runs have one loop between them, so
 * nobody can join a run that has ended. A run goes at the pace of its fastest subscriber.
 *
 * @param <T> the values
 */
class Sharing<T> implements Publisher<T> {
    private final SerialLoop loop = new SerialLoop();
    private final BiFunction<? super CancellableManager, ? super Boolean, ? extends Flow.Publisher<? extends T>> block;

    // Confined to the loop. There is a run exactly while there are outlets.
    private final WaitQueue<Outlet<T>> outlets = new WaitQueue<>();
    private @Nullable Run run;
    private @Nullable T latest;

    private Sharing(
            BiFunction<? super CancellableManager, ? super Boolean, ? extends Flow.Publisher<? extends T>> block) {
        this.block = block;
    }

    static <T> Publisher<T> cold(Function<? super CancellableManager, ? extends Flow.Publisher<? extends T>> block) {
        return new Sharing<T>((manager, _) -> block.apply(manager));
    }

    /** Its subscribers outlast a run that completes. */
    static final class Refreshable<T> extends Sharing<T> implements RefreshablePublisher<T> {
        Refreshable(
                BiFunction<? super CancellableManager, ? super Boolean, ? extends Flow.Publisher<? extends T>> block) {
            super(block);
        }

        @Override
        boolean completesWithRun() {
            return false;
        }

        @Override
        public void refresh() {
            super.change(() -> super.run == null ? () -> {} : super.replaceRun(true));
        }
    }

    boolean completesWithRun() {
        return true;
    }

    @Override
    public final void subscribe(Subscriber<? super T> subscriber) {
        var outlet = new Outlet<T>(loop, subscriber) {
            @Override
            void onDemand() {
                requestFor(this);
            }

            @Override
            void onEnd() {
                loop.execute(() -> dismiss(this));
            }
        };
        if (outlet.open()) {
            change(() -> admit(outlet));
        }
    }

    /**
     * Runs a step in the loop, and the subscribing that it returns outside the loop if that is free: only there may a
     * source that emits at once be given unbounded demand.
     */
    private void change(Supplier<Runnable> step) {
        if (!loop.tryEnter()) {
            loop.execute(() -> step.get().run());
            return;
        }
        Runnable subscribing = () -> {};
        try {
            subscribing = step.get();
        } catch (Throwable bug) {
            loop.holdBack(bug);
        }
        try {
            loop.leave();
        } finally {
            subscribing.run();
        }
    }

    private Runnable admit(Outlet<T> outlet) {
        if (outlet.hasEnded()) {
            return () -> {};
        }
        outlets.add(outlet);
        if (run == null) {
            return replaceRun(false);
        }
        if (latest != null) {
            outlet.push(latest);
        }
        requestFor(outlet);
        return () -> {};
    }

    private void dismiss(Outlet<T> outlet) {
        outlets.remove(outlet);
        if (outlets.isEmpty()) {
            latest = null;
            cancelRun();
        }
    }

    private void cancelRun() {
        Run previous = run;
        run = null;
        try {
            if (previous != null) {
                previous.cancel();
            }
        } catch (Throwable bug) {
            loop.holdBack(bug);
        }
    }

    private Runnable replaceRun(boolean refreshing) {
        cancelRun();
        var next = new Run();
        run = next;
        next.open();
        forEachOutlet(this::requestFor);
        return next.runBlock(refreshing) ? () -> next.outsideLoop(next::start) : () -> {};
    }

    private void requestFor(Outlet<T> outlet) {
        if (run != null && !run.isUnbounded() && outlet.wantsMore()) {
            if (outlet.isUnbounded()) {
                run.request(Outlet.UNBOUNDED);
            } else if (!run.wantsMore()) {
                run.request(1);
            }
        }
    }

    private void forEachOutlet(Consumer<Outlet<T>> action) {
        for (Outlet<T> outlet = outlets.peek(); outlet != null; outlet = outlets.behind(outlet)) {
            try {
                action.accept(outlet);
            } catch (Throwable bug) {
                loop.holdBack(bug);
            }
        }
    }

    /** One call of the block: its manager, and the subscription to its publisher. */
    private final class Run extends Junction<T> {
        private Flow.@Nullable Publisher<? extends T> source;

        Run() {
            super(Sharing.this.loop, new FanOut());
        }

        /** Called in the loop, so that calls of the block never overlap. Returns false if it threw. */
        boolean runBlock(boolean refreshing) {
            var manager = new CancellableManager();
            parts.add(manager);
            try {
                source = notNull(block.apply(manager, refreshing), "The publisher that the block returns");
                return true;
            } catch (Throwable thrown) {
                failWith(thrown);
                return false;
            }
        }

        @Override
        void start() {
            new Through() {
                @Override
                void completed() {
                    if (completesWithRun()) {
                        end(null);
                    }
                }
            }.subscribeTo(source);
        }
    }

    /** Hands the present run's signals, which come in the loop, to every outlet. */
    private final class FanOut implements Subscriber<T>, Abortable {
        @Override
        public void onSubscribe(Subscription subscription) {}

        @Override
        public void onNext(T value) {
            latest = value;
            forEachOutlet(outlet -> {
                outlet.pushLatest(value);
                requestFor(outlet);
            });
        }

        @Override
        public void onError(Throwable failure) {
            endAll(outlet -> outlet.finish(failure));
        }

        @Override
        public void onComplete() {
            endAll(outlet -> outlet.finish(null));
        }

        @Override
        public void abort(Throwable bug) {
            endAll(outlet -> outlet.abortSubscriber(bug));
        }

        private void endAll(Consumer<Outlet<T>> ending) {
            forEachOutlet(ending);
            for (Outlet<T> outlet = outlets.peek(); outlet != null; outlet = outlets.peek()) {
                dismiss(outlet);
            }
        }
    }
}
