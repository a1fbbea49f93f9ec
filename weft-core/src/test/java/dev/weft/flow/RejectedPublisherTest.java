package dev.weft.flow;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CoroutineExceptionHandler;
import dev.weft.Dispatchers;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;

class RejectedPublisherTest {
    @Test
    void theSubscriberLearnsThatTheDispatcherRejectedTheFlow() {
        var rejecting = Dispatchers.from(_ -> {
            throw new RejectedExecutionException("full");
        });
        var publisher = Flow.of(1).asPublisher(rejecting.plus(CoroutineExceptionHandler.of((_, _) -> {})));
        assertThatThrownBy(() -> Flow.fromPublisher(publisher).toList()).isInstanceOf(RejectedExecutionException.class);
    }
}
