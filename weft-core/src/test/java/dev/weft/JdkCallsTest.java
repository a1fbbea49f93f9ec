package dev.weft;

import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.onCancel;
import static dev.weft.Coroutines.uninterrupted;
import static dev.weft.Coroutines.withTimeout;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.BlockedScope.Caller;
import dev.weft.BlockedScope.Cause;
import dev.weft.BlockedScope.Probe;
import dev.weft.JdkCall.Effect;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Cancels every call of {@link JdkCall} on every kind of thread and for every cause. */
@Tag("deep")
class JdkCallsTest {
    @AutoClose
    private final Resources resources = new Resources();

    record Case(JdkCall call, Caller caller, Cause cause) {
        Effect effect() {
            return caller == Caller.PLATFORM_THREAD ? call.onPlatformThread : call.onVirtualThread;
        }

        BlockedScope start(Action<?> body) {
            return new BlockedScope(caller, cause, body);
        }

        /** Runs the body until its probe has blocked, and then cancels it. */
        BlockedScope strikeWhenBlocked(Probe probe, Action<?> body) throws Exception {
            BlockedScope scope = start(body);
            probe.awaitBlocked();
            scope.strike();
            return scope;
        }
    }

    static Stream<Case> all() {
        return Stream.of(JdkCall.values())
                .flatMap(call -> Stream.of(Caller.values())
                        .flatMap(caller -> Stream.of(Cause.values()).map(cause -> new Case(call, caller, cause))));
    }

    static Stream<Case> ended() {
        return all().filter(each -> each.effect().endsTheCall());
    }

    static Stream<Case> ignored() {
        return all().filter(each -> each.effect() == Effect.GOES_ON);
    }

    static Stream<Case> closedLater() {
        return all().filter(each -> each.effect() == Effect.GOES_ON_THEN_CLOSES);
    }

    static Stream<Case> harmful() {
        return all().filter(each -> each.effect().harmsOthers());
    }

    static Stream<Case> hooked() {
        return all().filter(each -> each.call.hasHook());
    }

    private Stalled open(Case each) throws Exception {
        return each.call.opener.open(resources);
    }

    @ParameterizedTest
    @MethodSource("ended")
    void interruptEndsTheCall(Case each) throws Exception {
        Stalled stalled = open(each);
        var probe = new Probe(stalled.call());
        each.strikeWhenBlocked(probe, thenWait(probe)).assertEndsCleanly();
        assertThat(probe.ended.isCompletedExceptionally()).isEqualTo(each.effect() != Effect.RETURNS);
        if (each.effect().harmsOthers()) {
            assertThatIOException().as("a bystander's call").isThrownBy(stalled.call()::run);
        } else {
            stalled.release().run();
            stalled.call().run();
        }
    }

    @ParameterizedTest
    @MethodSource("ignored")
    void callGoesOnThoughItIsInterrupted(Case each) throws Exception {
        Stalled stalled = open(each);
        var probe = new Probe(stalled.call());
        BlockedScope scope = each.strikeWhenBlocked(probe, thenWait(probe));
        probe.awaitInterrupt();
        assertGoesOnUntilReleased(stalled, probe, scope);
    }

    @ParameterizedTest
    @MethodSource("ignored")
    void callBlocksThoughItsThreadWasInterruptedBefore(Case each) throws Exception {
        Stalled stalled = open(each);
        var probe = new Probe(stalled.call());
        var earlier = new Probe(TracedTest::blockForever);
        BlockedScope scope = each.strikeWhenBlocked(earlier, thenWait(() -> {
            assertThatThrownBy(earlier::run).isInstanceOf(InterruptedException.class);
            Thread.currentThread().interrupt();
            probe.run();
        }));
        assertGoesOnUntilReleased(stalled, probe, scope);
        assertThat(probe.ended).isCompletedWithValue(true);
    }

    private static void assertGoesOnUntilReleased(Stalled stalled, Probe probe, BlockedScope scope) throws Exception {
        probe.awaitBlocked();
        stalled.release().run();
        scope.assertEndsCleanly();
        assertThat(probe.ended).isCompleted();
        stalled.call().run();
    }

    @ParameterizedTest
    @MethodSource("closedLater")
    void interruptThatWaitsForTheCallHoldsUpNobodyElse(Case each) throws Exception {
        Stalled stalled = open(each);
        var probe = new Probe(stalled.call());
        BlockedScope scope = each.strikeWhenBlocked(probe, thenWait(probe));
        BlockedScope.await(JdkCallsTest::isAnInterruptBlocked);
        assertThatThrownBy(() -> withTimeout(ofMillis(1), TracedTest::blockForever))
                .isInstanceOf(TimedOutException.class);
        probe.awaitBlocked();
        stalled.release().run();
        scope.assertEndsCleanly();
        assertThatIOException().as("a bystander's call").isThrownBy(stalled.call()::run);
    }

    private static boolean isAnInterruptBlocked() {
        return Thread.getAllStackTraces().entrySet().stream()
                .filter(thread -> thread.getKey().getState() != Thread.State.RUNNABLE)
                .flatMap(thread -> Stream.of(thread.getValue()))
                .anyMatch(frame -> frame.getMethodName().equals("interrupt"));
    }

    @ParameterizedTest
    @MethodSource("all")
    void siblingsThatShareTheResourceAreBothCancelled(Case each) throws Exception {
        Stalled stalled = open(each);
        var first = new Probe(stalled.call());
        var second = new Probe(stalled.otherCall());
        BlockedScope scope = each.start(thenWait(first));
        first.awaitBlocked();
        scope.launchSibling(second);
        second.awaitBlocked();
        scope.strike();
        if (!each.effect().endsTheCall() || !each.call.onVirtualThread.endsTheCall()) {
            stalled.release().run();
        }
        scope.assertEndsCleanly();
    }

    @ParameterizedTest
    @MethodSource("hooked")
    void onCancelEndsTheCall(Case each) throws Exception {
        Stalled stalled = open(each);
        var probe = new Probe(stalled.call());
        each.strikeWhenBlocked(probe, () -> onCancel(stalled.hook(), probe)).assertEndsCleanly();
        assertThat(probe.ended).isDone();
    }

    @ParameterizedTest
    @MethodSource("harmful")
    void uninterruptedSparesTheResource(Case each) throws Exception {
        Stalled stalled = open(each);
        var probe = new Probe(stalled.call());
        BlockedScope scope = each.strikeWhenBlocked(probe, () -> uninterrupted(thenWait(probe)));
        probe.awaitBlocked();
        stalled.release().run();
        scope.assertEndsCleanly();
        assertThat(probe.ended).isCompletedWithValue(false);
        stalled.call().run();
    }

    /** A body that returned would keep its result under a timeout. */
    private static Action<Exception> thenWait(Action<?> call) {
        return () -> {
            call.run();
            Coroutines.awaitCancellation();
        };
    }

    @Test
    void systemTimerEndsADownloadThatStallsInMidBody() throws Exception {
        Stalled download = StalledHttp.urlChannel(resources);
        assertThatThrownBy(() -> withTimeout(ofMillis(20), () -> launch(download.call())))
                .isInstanceOf(TimedOutException.class)
                .hasNoSuppressedExceptions();
    }

    @Test
    void disconnectWaitsForAReadOfTheBodySoItIsNoHook() throws Exception {
        Stalled body = StalledHttp.urlBody(resources);
        var read = new Probe(body.call());
        var disconnect = new Probe(body.hook());
        var scope = new BlockedScope(Caller.CHILD, Cause.CANCEL, () -> onCancel(disconnect, read));
        read.awaitBlocked();
        scope.strike();
        disconnect.awaitBlocked();
        body.release().run();
        scope.assertEndsCleanly();
        assertThat(read.ended).isCompleted();
    }

    @Test
    void guideShowsTheSameTable() throws IOException {
        List<String> rows = Files.readAllLines(Path.of("../docs/guide/blocking-calls.md")).stream()
                .dropWhile(line -> !line.startsWith("| Call |"))
                .skip(2)
                .takeWhile(line -> line.startsWith("|"))
                .toList();
        assertThat(rows)
                .containsExactlyElementsOf(
                        Stream.of(JdkCall.values()).map(JdkCall::asMarkdownRow).toList());
    }
}
