package dev.weft.soak;

import static dev.weft.Coroutines.delay;

import dev.weft.CompletableDeferred;
import dev.weft.Coroutines;
import dev.weft.channel.Channel;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;

/** Makes the scheduler grow and shrink. */
final class LoadOps {
    /** How long a spare carrier lives without work. */
    private static final Duration RETIREMENT = Duration.ofSeconds(2);

    private LoadOps() {}

    /** Holds more carriers than there are, for long enough that the pool adds some. */
    static void compute(Frame frame) throws Exception {
        frame.scope(inner -> {
            for (int i = Setup.current().carriers() + inner.choices.between(1, 4); i > 0; i--) {
                inner.spawnBlocking(child -> spin(Duration.ofMillis(child.choices.between(5, 20))));
            }
            inner.spawn(child -> child.keepTurn(() -> spin(Duration.ofMillis(5))));
        });
    }

    /** Thousands of coroutines that wait for one signal. */
    static void burst(Frame frame) throws Exception {
        CompletableDeferred<Boolean> signal = CompletableDeferred.create();
        frame.scope(inner -> {
            for (int i = inner.choices.between(1_500, 4_000); i > 0; i--) {
                inner.spawn(child -> {
                    child.pause();
                    signal.await();
                });
            }
            signal.complete(true);
        });
    }

    /**
     * Has the pool add carriers, retire them and add others, while it is so busy that no carrier looks for work. A
     * player that a retiring carrier takes along is then lost for good.
     */
    static void rally(Frame frame) throws Exception {
        var over = new AtomicBoolean();
        frame.scope(inner -> {
            for (int i = inner.choices.between(4, 8) * Setup.current().carriers(); i > 0; i--) {
                inner.spawnBlocking(_ -> play(over, Coroutines::yieldNow));
            }
            for (int pairs = inner.choices.between(0, 4); pairs > 0; pairs--) {
                Channel<Boolean> balls = Channel.rendezvous();
                inner.spawnBlocking(_ -> balls.consumeEach(_ -> {}));
                inner.spawnBlocking(_ -> play(over, () -> balls.send(true))).invokeOnCompletion(_ -> balls.close());
            }
            compute(inner);
            delay(RETIREMENT.plusMillis(300));
            compute(inner);
            over.set(true);
        });
    }

    /** Shows the watchdog no progress, or the players would cover up for a referee that hangs. */
    private static void play(AtomicBoolean over, Runnable stroke) {
        while (!over.get()) {
            stroke.run();
        }
    }

    /** Leaves the pool idle, and wakes coroutines one by one around the time when the spare carriers retire. */
    static void doze(Frame frame) throws Exception {
        frame.scope(inner -> {
            for (int i = inner.choices.between(1, 8); i > 0; i--) {
                inner.spawn(child -> delay(RETIREMENT.plusMillis(child.choices.between(-15, 15))));
            }
        });
    }

    private static void spin(Duration time) {
        long end = System.nanoTime() + time.toNanos();
        while (System.nanoTime() - end < 0) {
            Thread.onSpinWait();
        }
    }
}
