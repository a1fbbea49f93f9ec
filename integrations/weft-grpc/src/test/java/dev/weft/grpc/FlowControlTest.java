package dev.weft.grpc;

import static dev.weft.Coroutines.delay;
import static dev.weft.grpc.Kind.num;
import static dev.weft.grpc.Kind.nums;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.weft.CompletableDeferred;
import dev.weft.flow.Flow;
import dev.weft.grpc.proto.Num;
import dev.weft.grpc.proto.NumbersGrpc.NumbersStub;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FlowControlTest extends Loopback {
    private static final int COUNT = 300;

    /** The inbox's 16, four in the window, two in the sender's buffer, and those in hand. */
    private static final int MOST_AHEAD = 32;

    private static final ByteString PADDING = ByteString.copyFrom(new byte[WINDOW / 4]);

    private final AtomicInteger sent = new AtomicInteger();
    private final CompletableDeferred<Thread> sender = CompletableDeferred.create();

    private final Flow<Num> bulky = nums(COUNT)
            .onStart(_ -> sender.complete(Thread.currentThread()))
            .map(n -> n.toBuilder().setPadding(PADDING).build())
            .onEach(_ -> sent.incrementAndGet());

    /** Takes each message only once the sender has stopped, and returns the furthest that it got ahead. */
    private long receiveSlowly(Flow<Num> messages) {
        List<Long> leads = messages.withIndex()
                .map(message -> {
                    assertThat(message.value().getValue()).isEqualTo(message.index());
                    while (sent.get() < COUNT && sender.await().getState() == Thread.State.RUNNABLE) {
                        delay(1);
                    }
                    return sent.get() - message.index();
                })
                .toList();
        assertThat(leads).hasSize(COUNT);
        return leads.stream().reduce(0L, Math::max);
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVER_STREAM", "BIDI"})
    void aSlowClientHoldsBackTheServer(Kind kind) {
        assertThat(receiveSlowly(kind.responses(serveFlow(_ -> bulky), nums(1))))
                .isLessThan(MOST_AHEAD);
    }

    @ParameterizedTest
    @EnumSource(names = {"CLIENT_STREAM", "BIDI"})
    void aSlowServerHoldsBackTheClient(Kind kind) {
        NumbersStub stub = serveFlow(requests -> Flow.flow(out -> out.emit(num(receiveSlowly(requests)))));

        assertThat(kind.responses(stub, bulky).single().getValue()).isLessThan(MOST_AHEAD);
    }

    @Test
    void aSlowClientHoldsBackItsOwnRequestsThroughAnEcho() {
        NumbersStub stub = serveFlow(requests -> requests);

        assertThat(receiveSlowly(Rpc.flowBidi(stub::bidi, bulky))).isLessThan(2 * MOST_AHEAD);
    }

    @Test
    void aCollectorThatStandsStillStopsTheServerButNoOtherCall() {
        NumbersStub stub = serveFlow(requests -> requests.flatMapConcat(n -> n.getValue() == 0 ? bulky : nums(100)));

        Rpc.<Num, Num>flow(stub::serverStream, num(0)).take(1).collect(_ -> {
            for (int i = 0; i < 10; i++) {
                assertThat(Rpc.<Num, Num>flow(stub::serverStream, num(1)).count())
                        .isEqualTo(100);
            }
            assertThat(sent.get()).isLessThan(MOST_AHEAD);
        });
    }
}
