package dev.weft.streams;

import java.util.concurrent.Executor;
import java.util.concurrent.Flow.Subscription;
import java.util.concurrent.RejectedExecutionException;

/** The processors that move signals to an executor. If it refuses a task, the subscriber gets that as its error. */
final class Threading {
    private Threading() {}

    static <T> Publisher<T> observeOn(Publisher<T> source, Executor executor) {
        return subscriber -> {
            var onExecutor = new SerialLoop.OnExecutor(executor);
            var junction = new Junction<T>(onExecutor, subscriber) {
                @Override
                void start() {
                    new Through().subscribeTo(source);
                }
            };
            onExecutor.onRefusal = junction::finishNow;
            junction.begin();
        };
    }

    static <T> Publisher<T> subscribeOn(Publisher<T> source, Executor executor) {
        return subscriber -> new Junction<T>(subscriber) {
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
