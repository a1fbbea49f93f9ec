package dev.weft.streams;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.streams.internal.SerialLoop;
import java.util.Iterator;
import java.util.concurrent.Flow.Subscriber;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The publishers that have their values at hand. */
final class Sources {
    private Sources() {}

    /** Makes the publisher anew for each subscriber. */
    static <T> Publisher<T> defer(Supplier<Publisher<T>> supplier) {
        return subscriber -> supplier.get().subscribe(subscriber);
    }

    static <T> Publisher<T> fromIterable(Iterable<? extends T> values) {
        return subscriber -> {
            var output = new Iterating<T>(subscriber, values);
            if (output.open()) {
                output.loop.execute(output::onDemand);
            }
        };
    }

    private static final class Iterating<T> extends BufferedSubscription<T> {
        private final Iterable<? extends T> values;
        private @Nullable Iterator<? extends T> iterator;

        Iterating(Subscriber<? super T> subscriber, Iterable<? extends T> values) {
            super(new SerialLoop(), subscriber);
            this.values = values;
        }

        @Override
        void onDemand() {
            while (!hasEnded()) {
                T value;
                try {
                    iterator = iterator == null ? values.iterator() : iterator;
                    if (!iterator.hasNext()) {
                        break;
                    }
                    if (!wantsMore()) {
                        return;
                    }
                    value = notNull(iterator.next(), "An element of the iterable");
                } catch (RuntimeException failure) {
                    finish(failure);
                    return;
                }
                push(value);
            }
            finish(null);
        }
    }

    /** A publisher with no values, which does this with each new subscription. */
    static <T> Publisher<T> valueless(Consumer<BufferedSubscription<T>> ending) {
        return subscriber -> {
            var output = new BufferedSubscription<T>(new SerialLoop(), subscriber) {};
            if (output.open()) {
                output.loop.execute(() -> ending.accept(output));
            }
        };
    }
}
