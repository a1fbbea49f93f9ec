package dev.weft.channel;

import static dev.weft.Coroutines.runBlocking;
import static dev.weft.channel.Select.onReceive;
import static dev.weft.channel.Select.onSend;
import static dev.weft.channel.Select.select;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.concurrent.CancellationException;

class PlainThreadTest extends ChannelFixture {
    private static final List<Thread.Builder> BUILDERS =
            List.of(Thread.ofPlatform().daemon(), Thread.ofVirtual());

    @EveryKind
    void threadsExchangeElementsWithACoroutine(Kind kind) throws InterruptedException {
        for (var builder : BUILDERS) {
            var requests = open(kind);
            var replies = open(kind);
            Thread echo = builder.start(() -> requests.forEach(replies::send));
            runBlocking(() -> {
                for (int number : upTo(200)) {
                    requests.send(number);
                    assertThat(replies.receive()).isEqualTo(number);
                }
            });
            requests.close();
            echo.join();
        }
    }

    @BoundedKinds
    void interruptEndsAWaitWithNoEffectAndStaysSet(Kind kind) throws InterruptedException {
        var empty = open(kind);
        var full = filled(kind);
        List<Runnable> waits = List.of(
                empty::receive, () -> full.send(-1), () -> select(onReceive(empty, n -> n), onSend(full, -2, () -> 0)));
        for (var builder : BUILDERS) {
            for (Runnable wait : waits) {
                log.clear();
                Thread thread = builder.start(() -> {
                    log.add(catchThrowable(wait::run) instanceof CancellationException);
                    log.add(Thread.currentThread().isInterrupted());
                });
                while (thread.isAlive() && thread.getState() != Thread.State.WAITING) {
                    Thread.onSpinWait();
                }
                thread.interrupt();
                thread.join();
                assertThat(log).containsExactly(true, true);
            }
        }
        full.close();
        assertThat(drain(full)).isEqualTo(contents(kind));
        assertThat(empty.trySend(1)).isEqualTo(kind != Kind.RENDEZVOUS);
        assertThat(undelivered).containsExactly(-1, -1);
    }
}
