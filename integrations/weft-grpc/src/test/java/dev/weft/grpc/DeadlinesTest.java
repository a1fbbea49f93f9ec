package dev.weft.grpc;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.timeLeft;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.grpc.Kind.num;
import static dev.weft.grpc.Kind.nums;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CompletableDeferred;
import dev.weft.TimedOutException;
import dev.weft.flow.Flow;
import dev.weft.grpc.proto.Num;
import dev.weft.grpc.proto.NumbersGrpc.NumbersStub;
import io.grpc.Status;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DeadlinesTest extends Loopback {
    private static long secondsLeft() {
        return timeLeft().map(Duration::toSeconds).orElse(-1L);
    }

    /** The first call of a JVM could use up a short deadline before the handler begins. */
    private NumbersStub serveHanging() {
        var warm = new AtomicInteger();
        NumbersStub stub = serveValue(() -> warm.getAndIncrement() == 0 ? 0 : hang());
        Kind.BIDI.call(stub);
        return stub;
    }

    @ParameterizedTest
    @EnumSource
    void theEarliestDeadlineReachesTheEndOfAChain(Kind kind) {
        NumbersStub last = serveValue(() -> async(DeadlinesTest::secondsLeft).await());
        NumbersStub first =
                serveValue(() -> async(() -> kind.call(last).getFirst()).await());

        assertThat(kind.call(first)).containsExactly(-1L);
        assertThat(withTimeout(ofMinutes(10), () -> kind.call(first).getFirst()))
                .isBetween(570L, 599L);
        assertThat(withTimeout(
                        ofMinutes(10),
                        () -> kind.call(first.withDeadlineAfter(100, SECONDS)).getFirst()))
                .isBetween(70L, 99L);
        assertThat(withTimeout(
                        ofSeconds(100),
                        () -> kind.call(first.withDeadlineAfter(600, SECONDS)).getFirst()))
                .isBetween(70L, 99L);
        assertThat(withTimeout(ofSeconds(100), () -> nonCancellable(() -> kind.call(first))))
                .containsExactly(-1L);
    }

    @Test
    void theRequestsAreCollectedUnderTheCallersTimeout() {
        NumbersStub stub = serveFlow(requests -> requests);
        Flow<Num> requests = nums(1).map(_ -> num(secondsLeft()));

        assertThat(withTimeout(
                        ofSeconds(100),
                        () -> Rpc.callClientStream(stub::clientStream, requests).getValue()))
                .isBetween(70L, 99L);
    }

    @Test
    void aFlowTakesTheDeadlineOfItsCollector() {
        Flow<Num> responses = Rpc.flow(serveValue(DeadlinesTest::secondsLeft)::serverStream, num(1));

        assertThat(withTimeout(ofSeconds(100), () -> responses.buffer().single().getValue()))
                .isBetween(70L, 99L);
    }

    @ParameterizedTest
    @EnumSource
    void theCallersTimeoutThrowsTimedOutException(Kind kind) {
        NumbersStub stub = serveHanging();

        assertThatThrownBy(() -> withTimeout(ofMillis(100), () -> kind.call(stub)))
                .isInstanceOf(TimedOutException.class)
                .hasNoSuppressedExceptions();
    }

    @ParameterizedTest
    @EnumSource
    void theStubsDeadlineThrowsAStatus(Kind kind) {
        NumbersStub stub = serveHanging();

        Status status =
                withTimeout(ofMinutes(1), () -> statusOf(() -> kind.call(stub.withDeadlineAfter(100, MILLISECONDS))));

        assertThat(status.getCode()).isEqualTo(Status.Code.DEADLINE_EXCEEDED);
    }

    @Test
    void aServersOwnDeadlineExceededIsNotTakenForTheCallersTimeout() {
        NumbersStub stub = serveValue(() -> {
            throw Status.DEADLINE_EXCEEDED.asException();
        });

        assertThat(withTimeout(ofMinutes(1), () -> statusOf(() -> Kind.UNARY.call(stub))))
                .isEqualTo(Status.DEADLINE_EXCEEDED);
    }

    /** The client knows nothing of this deadline, and gRPC's timer for it is held up, so only the timeout acts. */
    @ParameterizedTest
    @EnumSource
    void theServerEndsAHandlerWhoseDeadlinePasses(Kind kind) {
        var stalled = Executors.newSingleThreadScheduledExecutor();
        var _ = stalled.submit(() -> CompletableDeferred.create().await());
        try {
            NumbersStub stub = serveValue(
                    this::hang, ContextTest.under(call -> call.withDeadlineAfter(100, MILLISECONDS, stalled)));

            assertThat(statusOf(() -> kind.call(stub)).getCode()).isEqualTo(Status.Code.DEADLINE_EXCEEDED);
        } finally {
            stalled.shutdownNow();
        }
    }

    @ParameterizedTest
    @EnumSource
    void noHandlerBeginsAfterItsDeadline(Kind kind) {
        NumbersStub stub = serveValue(
                this::hang, ContextTest.under(call -> call.withDeadlineAfter(-1, SECONDS, ForkJoinPool.commonPool())));

        assertThat(statusOf(() -> kind.call(stub)).getCode()).isEqualTo(Status.Code.DEADLINE_EXCEEDED);
        assertThat(events.isEmpty()).isTrue();
    }

    @Test
    void aHandlersOwnTimeoutIsAFailure() {
        NumbersStub stub = serveValue(() -> withTimeout(ofMillis(1), this::hang));

        assertThat(withTimeout(ofMinutes(1), () -> statusOf(() -> Kind.UNARY.call(stub))))
                .isEqualTo(Status.UNKNOWN);
        assertThat(reported.receive()).isInstanceOf(TimedOutException.class);
    }
}
