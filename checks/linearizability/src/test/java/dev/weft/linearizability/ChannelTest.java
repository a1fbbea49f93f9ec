package dev.weft.linearizability;

import dev.weft.channel.Channel;
import dev.weft.channel.ChannelResult;
import dev.weft.channel.Overflow;
import java.util.concurrent.atomic.AtomicInteger;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Validate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

public class ChannelTest {
    // Lincheck makes subjects and specifications itself, with no arguments.
    private static int capacity;
    private static Overflow overflow;

    @ParameterizedTest
    @CsvSource({"0, SUSPEND", "1, SUSPEND", "2, SUSPEND", "2, DROP_OLDEST", "1, DROP_LATEST"})
    void operationsThatNeverWaitAreLinearizable(int size, Overflow policy) {
        capacity = size;
        overflow = policy;
        Checks.linearizable(Subject.class, Specification.class);
    }

    static String describe(ChannelResult<Integer> result) {
        return switch (result) {
            case ChannelResult.Value<Integer>(var value) -> value.toString();
            case ChannelResult.Empty<Integer> _ -> ChannelModel.EMPTY;
            case ChannelResult.Closed<Integer>(var cause) -> cause == null ? "closed" : "cancelled";
        };
    }

    public static class Specification extends ChannelModel {
        public Specification() {
            super(capacity, overflow);
        }
    }

    public static class Subject {
        /** Elements that the channel has taken, less those received or undelivered. */
        private final AtomicInteger owed = new AtomicInteger();

        private final Channel<Integer> channel = Channel.buffered(capacity, overflow, _ -> owed.decrementAndGet());

        @Operation
        public boolean trySend(int element) {
            boolean taken = channel.trySend(element);
            if (taken) {
                owed.incrementAndGet();
            }
            return taken;
        }

        @Operation
        public String tryReceive() {
            ChannelResult<Integer> result = channel.tryReceive();
            if (result instanceof ChannelResult.Value) {
                owed.decrementAndGet();
            }
            return describe(result);
        }

        @Operation(runOnce = true)
        public boolean close() {
            return channel.close();
        }

        @Operation(runOnce = true)
        public void cancel() {
            channel.cancel();
        }

        @Operation
        public boolean isClosedForSend() {
            return channel.isClosedForSend();
        }

        @Operation
        public boolean isClosedForReceive() {
            return channel.isClosedForReceive();
        }

        @Validate
        public void everyElementIsAccountedFor() {
            channel.cancel();
            if (owed.get() != 0) {
                throw new IllegalStateException("Elements neither received nor undelivered: " + owed);
            }
        }
    }
}
