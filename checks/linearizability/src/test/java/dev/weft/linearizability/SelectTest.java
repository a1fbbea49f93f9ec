package dev.weft.linearizability;

import static dev.weft.channel.Select.onDefault;
import static dev.weft.channel.Select.onReceiveCatching;
import static dev.weft.channel.Select.onSend;
import static dev.weft.channel.Select.select;
import static dev.weft.linearizability.ChannelModel.EMPTY;
import static dev.weft.linearizability.ChannelTest.describe;

import dev.weft.channel.Channel;
import dev.weft.channel.Overflow;
import org.jetbrains.lincheck.datastructures.Operation;
import org.junit.jupiter.api.Test;

public class SelectTest {
    @Test
    void selectWithADefaultTakesTheFirstReadyClauseAtomically() {
        Checks.linearizable(Subject.class, Specification.class);
    }

    public static class Specification {
        private final ChannelModel left = new ChannelModel(1, Overflow.SUSPEND);
        private final ChannelModel right = new ChannelModel(1, Overflow.SUSPEND);

        public String sendToEither(int element) {
            return right.trySend(element) ? "right" : left.trySend(element) ? "left" : "full";
        }

        public String receiveFromEither() {
            String first = left.tryReceive();
            if (!first.equals(EMPTY)) {
                return "left " + first;
            }
            String second = right.tryReceive();
            return second.equals(EMPTY) ? EMPTY : "right " + second;
        }

        public boolean trySendLeft(int element) {
            return left.trySend(element);
        }

        public String tryReceiveRight() {
            return right.tryReceive();
        }
    }

    /** The two selects name the channels in opposite orders, so that locking in clause order would deadlock. */
    public static class Subject {
        private final Channel<Integer> left = Channel.buffered(1);
        private final Channel<Integer> right = Channel.buffered(1);

        @Operation
        public String sendToEither(int element) {
            return select(
                    onSend(right, element, () -> "right"),
                    onSend(left, element, () -> "left"),
                    onDefault(() -> "full"));
        }

        @Operation
        public String receiveFromEither() {
            return select(
                    onReceiveCatching(left, result -> "left " + describe(result)),
                    onReceiveCatching(right, result -> "right " + describe(result)),
                    onDefault(() -> EMPTY));
        }

        @Operation
        public boolean trySendLeft(int element) {
            return left.trySend(element);
        }

        @Operation
        public String tryReceiveRight() {
            return describe(right.tryReceive());
        }
    }
}
