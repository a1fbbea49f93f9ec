package dev.weft.channel;

import dev.weft.CompletableJob;
import dev.weft.CoroutineContext;
import dev.weft.CoroutineName;
import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.ThrowingConsumer;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.util.Arguments;
import dev.weft.internal.waits.FixedRateTicker;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Coroutines whose life is tied to a channel's. */
@SuppressWarnings("ReferenceEquality")
final class ChannelCoroutines {
    private ChannelCoroutines() {}

    static <T extends @Nullable Object> ReceiveChannel<T> produce(
            CoroutineScope scope,
            CoroutineContext context,
            QueueChannel<T> channel,
            ThrowingConsumer<SendChannel<T>, ?> body) {
        var producer = (JobNode) scope.async(context, Start.LAZY, () -> {
            body.accept(channel);
            return true;
        });
        return startProducer(producer, channel);
    }

    static <T extends @Nullable Object> ReceiveChannel<T> startProducer(JobNode producer, QueueChannel<T> channel) {
        channel.addProducer(producer);
        channel.invokeOnDrained(() -> {
            if (channel.cause == producer.failure()) {
                producer.markFailureSeen();
            }
        });
        producer.invokeOnCompletion(cause -> {
            if (cause != null && producer.failure() == null) {
                channel.cancel("The channel's producer was cancelled");
            } else if (channel.isCancelled() || !channel.close(cause)) {
                producer.reportUnlessTakenOver(); // no receiver is going to see a failure
            } else if (cause != null) {
                reportIfCancelledUnread(producer, channel);
            }
        });
        producer.start();
        return channel;
    }

    /** The failure waits behind the elements, and a receiver that cancels the channel may never get that far. */
    private static void reportIfCancelledUnread(JobNode producer, QueueChannel<?> channel) {
        Job unread = CompletableJob.create();
        unread.invokeOnCompletion(_ -> {
            if (!producer.isFailureSeen()) {
                producer.reportUnlessTakenOver();
            }
        });
        channel.addProducer(unread);
    }

    static <T extends @Nullable Object> SendChannel<T> actor(
            CoroutineScope scope,
            CoroutineContext context,
            Start start,
            QueueChannel<T> channel,
            ThrowingConsumer<ReceiveChannel<T>, ?> body) {
        Job actor = scope.launch(context, start, () -> body.accept(channel));
        actor.invokeOnCompletion(_ -> channel.cancel("The channel's actor has ended"));
        if (start == Start.LAZY) {
            channel.startOnFirstUse(actor);
        }
        return channel;
    }

    static ReceiveChannel<Long> ticker(Duration initialDelay, Duration period) {
        long periodNanos = Arguments.positiveNanos(period, "period");
        long delayNanos = Arguments.nonNegativeNanos(initialDelay, "initialDelay");
        QueueChannel<Long> channel = QueueChannel.of(Channel.rendezvous());
        Job ticker = CoroutineScope.global().launch(new CoroutineName("ticker"), Start.LAZY, () -> {
            var ticks = new FixedRateTicker(delayNanos, periodNanos);
            while (true) {
                channel.send(ticks.awaitTick());
            }
        });
        return startProducer((JobNode) ticker, channel);
    }
}
