package dev.weft.streams;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.internal.util.WaitQueue;
import dev.weft.streams.internal.CallbackErrors;
import dev.weft.streams.internal.SerialLoop;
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

    // Confined to the loop. There is a run exactly while there are subscriptions.
    private final WaitQueue<BufferedSubscription<T>> outputs = new WaitQueue<>();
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
        var output = new BufferedSubscription<T>(loop, subscriber) {
            @Override
            void onDemand() {
                requestFor(this);
            }

            @Override
            void onEnd() {
                loop.execute(() -> dismiss(this));
            }
        };
        if (output.open()) {
            change(() -> admit(output));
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
        CallbackErrors.runBoth(loop::leave, subscribing);
    }

    private Runnable admit(BufferedSubscription<T> output) {
        if (output.hasEnded()) {
            return () -> {};
        }
        outputs.add(output);
        if (run == null) {
            return replaceRun(false);
        }
        if (latest != null) {
            output.push(latest);
        }
        requestFor(output);
        return () -> {};
    }

    private void dismiss(BufferedSubscription<T> output) {
        outputs.remove(output);
        if (outputs.isEmpty()) {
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

    private void requestFor(BufferedSubscription<T> output) {
        if (run != null && !run.isUnbounded() && output.wantsMore()) {
            if (output.isUnbounded()) {
                run.request(BufferedSubscription.UNBOUNDED);
            } else if (!run.wantsMore()) {
                run.request(1);
            }
        }
    }

    private void forEachOutlet(Consumer<BufferedSubscription<T>> action) {
        for (BufferedSubscription<T> output = outputs.peek(); output != null; output = outputs.behind(output)) {
            try {
                action.accept(output);
            } catch (Throwable bug) {
                loop.holdBack(bug);
            }
        }
    }

    /** One call of the block: its manager, and the subscription to its publisher. */
    private final class Run extends LoopProcessor<T> {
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

    /** Hands the present run's signals, which come in the loop, to every subscription. */
    private final class FanOut implements Subscriber<T>, Abortable {
        @Override
        public void onSubscribe(Subscription subscription) {}

        @Override
        public void onNext(T value) {
            latest = value;
            forEachOutlet(output -> {
                output.pushLatest(value);
                requestFor(output);
            });
        }

        @Override
        public void onError(Throwable failure) {
            UndeliveredErrors.split(failure, BufferedSubscription.count(outputs));
            endAll(output -> output.finish(failure));
        }

        @Override
        public void onComplete() {
            endAll(output -> output.finish(null));
        }

        @Override
        public void abort(Throwable bug) {
            endAll(output -> output.abortSubscriber(bug));
        }

        private void endAll(Consumer<BufferedSubscription<T>> ending) {
            forEachOutlet(ending);
            for (BufferedSubscription<T> output = outputs.peek(); output != null; output = outputs.peek()) {
                dismiss(output);
            }
        }
    }
}
