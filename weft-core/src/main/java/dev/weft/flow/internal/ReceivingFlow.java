package dev.weft.flow.internal;

import dev.weft.channel.ReceiveChannel;
import dev.weft.flow.Flow;
import dev.weft.internal.waits.FedChannel;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A flow of a channel's elements.
 *
 * @param <T> the elements
 */
public final class ReceivingFlow<T extends @Nullable Object> extends BaseFlow<T> {
    private final ReceiveChannel<T> channel;
    private final Flow<T> elements;

    public ReceivingFlow(ReceiveChannel<T> channel, Flow<T> elements) {
        this.channel = channel;
        this.elements = elements;
    }

    /** What an operator does with a value of this flow that it cannot pass on. A channel counts it as undelivered. */
    public static <T extends @Nullable Object> Consumer<T> dropperOf(Flow<T> flow) {
        return flow instanceof ReceivingFlow<T> source ? source::giveUp : _ -> {};
    }

    public void giveUp(@Nullable Object value) {
        ((FedChannel) channel).giveUp(value);
    }

    @Override
    public void run(Sink<T> sink) throws Exception {
        BaseFlow.<T>run(elements, sink);
    }
}
