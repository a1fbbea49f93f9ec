package dev.weft.kafka;

import dev.weft.Task;
import java.util.function.IntSupplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Watches one call. It stands between the call and Micrometer, which a program need not have. */
interface Monitor {
    /** Undoes {@link #onJoin}. */
    interface Registration extends AutoCloseable {
        @Override
        void close();
    }

    /** Called by the member once it has a client, with the numbers of records that run and that wait. */
    default Registration onJoin(Consumer<?, ?> client, IntSupplier running, IntSupplier waiting) {
        return () -> {};
    }

    /** Runs a record's handler, which returns the failure that it has sent as a dead letter, if there is one. */
    @Nullable
    Exception around(ConsumerRecord<?, ?> record, Task<@Nullable Exception, ?> handler) throws Exception;
}
