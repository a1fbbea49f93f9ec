package dev.weft.soak;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.yieldNow;

import dev.weft.CompletableDeferred;
import dev.weft.channel.Channel;
import java.time.Duration;

/** Makes the scheduler grow and shrink. */
final class LoadOps {
    /** How long a spare carrier lives without work. */
    private static final Duration RETIREMENT = Duration.ofSeconds(2);

    private LoadOps() {}

    /** Holds more carriers than there are, for long enough that the pool adds some. */
    static void compute(Frame frame) throws Exception {
        frame.scope(inner -> {
            for (int i = Setup.current().carriers() + inner.dice.between(1, 4); i > 0; i--) {
                inner.spawnBlocking(child -> spin(Duration.ofMillis(child.dice.between(5, 20))));
            }
            inner.spawn(child -> child.keepTurn(() -> spin(Duration.ofMillis(5))));
        });
    }

    /** Thousands of coroutines that wait for one signal. */
    static void burst(Frame frame) throws Exception {
        CompletableDeferred<Boolean> signal = CompletableDeferred.create();
        frame.scope(inner -> {
            for (int i = inner.dice.between(1_500, 4_000); i > 0; i--) {
                inner.spawn(child -> {
                    child.pause();
                    signal.await();
                });
            }
            signal.complete(true);
        });
    }

    /** Keeps coroutines waking each other, with no timer to stir the pool, until the spare carriers have retired. */
    static void rally(Frame frame) throws Exception {
        long end = System.nanoTime() + RETIREMENT.plusMillis(200).toNanos();
        frame.scope(inner -> {
            for (int pairs = inner.dice.between(1, 4); pairs > 0; pairs--) {
                Channel<Boolean> balls = Channel.rendezvous();
                inner.spawnBlocking(receiver -> balls.consumeEach(_ -> receiver.check()));
                inner.spawnBlocking(sender -> {
                    while (System.nanoTime() - end < 0) {
                        balls.send(true);
                        if (sender.dice.oneIn(50)) {
                            yieldNow();
                        }
                    }
                    balls.close();
                });
            }
        });
    }

    /** Leaves the pool idle, and wakes coroutines one by one around the time when the spare carriers retire. */
    static void doze(Frame frame) throws Exception {
        frame.scope(inner -> {
            for (int i = inner.dice.between(1, 8); i > 0; i--) {
                inner.spawn(child -> delay(RETIREMENT.plusMillis(child.dice.between(-15, 15))));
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
