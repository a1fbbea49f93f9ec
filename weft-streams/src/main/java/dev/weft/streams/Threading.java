package dev.weft.streams;

import dev.weft.streams.internal.SerialLoop;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow.Subscriber;
import java.util.concurrent.Flow.Subscription;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The processors that move signals to an executor. If it refuses a task, the subscriber gets that as its error. */
final class Threading {
    private Threading() {}

    static <T> Publisher<T> observeOn(Publisher<T> source, Executor executor) {
        return subscriber -> {
            var onExecutor = new SerialLoop.OnExecutor(executor);
            var processor = new Observing<T>(onExecutor, subscriber, source);
            onExecutor.onRefusal = processor::finishNow;
            processor.begin();
        };
    }

    /** Passes each request straight on: by way of the executor, a source would meet no demand where there is some. */
    private static final class Observing<T> extends LoopProcessor<T> {
        private final Publisher<T> source;
        private final AtomicLong passedOn = new AtomicLong();
        private volatile @Nullable Subscription upstream;

        Observing(SerialLoop loop, Subscriber<? super T> subscriber, Publisher<T> source) {
            super(loop, subscriber);
            this.source = source;
        }

        @Override
        void start() {
            new Through() {
                @Override
                void askFirst(Subscription offered) {
                    upstream = offered;
                    onRequest();
                }
            }.subscribeTo(source);
        }

        @Override
        void onRequest() {
            Subscription target = upstream;
            if (target != null) {
                long total = requested();
                long before = passedOn.getAndAccumulate(total, Math::max);
                if (total > before) {
                    target.request(total == UNBOUNDED ? UNBOUNDED : total - before);
                }
            }
        }
    }

    static <T> Publisher<T> subscribeOn(Publisher<T> source, Executor executor) {
        return subscriber -> new LoopProcessor<T>(subscriber) {
            private final Through input = new Through() {
                @Override
                void cancel(Subscription upstream) {
                    try {
                        executor.execute(upstream::cancel);
                    } catch (RejectedExecutionException refused) {
                        upstream.cancel(); // on the wrong thread is better than never
                    }
                }
            };

            @Override
            void start() {
                try {
                    executor.execute(() -> outsideLoop(() -> input.subscribeTo(source)));
                } catch (RejectedExecutionException refused) {
                    loop.execute(() -> end(refused));
                }
            }
        }.begin();
    }
}
