package dev.weft.linearizability;

import static dev.weft.channel.Select.onReceive;
import static dev.weft.channel.Select.onSend;
import static dev.weft.channel.Select.select;

import dev.weft.channel.Channel;
import dev.weft.sync.Mutex;
import org.jetbrains.lincheck.datastructures.Operation;
import org.junit.jupiter.api.Test;

/** The model checker lets every park return spuriously, which hides a missing unpark. Here threads really park. */
public class ParkingTest {
    @Test
    void parkedThreadsAreWoken() {
        Checks.racing(Subject.class, Specification.class);
    }

    public static class Specification {
        private int count;

        public int meetAndCount() {
            return ++count;
        }
    }

    public static class Subject {
        private final Channel<Integer> channel = Channel.rendezvous();
        private final Mutex mutex = new Mutex();
        private int count;

        @Operation
        public int meetAndCount() {
            select(onSend(channel, 0, () -> 0), onReceive(channel, value -> value));
            return mutex.withLock(() -> ++count);
        }
    }
}
