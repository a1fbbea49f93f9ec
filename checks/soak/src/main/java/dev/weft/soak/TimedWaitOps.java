package dev.weft.soak;

import static dev.weft.Coroutines.await;
import static dev.weft.Coroutines.delay;
import static dev.weft.channel.Select.onReceive;
import static dev.weft.channel.Select.onSend;
import static dev.weft.channel.Select.selectUnbiased;

import dev.weft.Action;
import dev.weft.Start;
import dev.weft.channel.Channel;
import dev.weft.channel.ChannelResult;
import dev.weft.channel.Overflow;
import dev.weft.sync.Mutex;
import dev.weft.sync.RateLimiter;
import dev.weft.sync.Semaphore;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** Timed waits that hand something over: an element or a permit. A peer ends each wait at about its timeout. */
final class TimedWaitOps {
    private static final String ELEMENT = "element";
    private static final String FILLER = "filler";
    private static final String SENT = "sent";

    private TimedWaitOps() {}

    static void send(TimedCall call) throws Exception {
        var undelivered = new AtomicInteger();
        Channel<String> channel = channel(call, undelivered);
        channel.trySend(FILLER); // so that the send has to wait, if there is a buffer
        CompletableFuture<Boolean> taken = call.peer(() -> takesElement(channel));
        var begun = new AtomicBoolean();
        runWait(call, () -> {
            begun.set(true);
            channel.send(ELEMENT);
        });
        boolean sent = await(taken) || takesElement(channel);
        call.requireResultExactlyIf(sent, "the element was sent");
        call.require(
                undelivered.get() == (begun.get() && !sent ? 1 : 0),
                "the element was not either sent or undelivered, once");
    }

    static void receive(TimedCall call) throws Exception {
        var undelivered = new AtomicInteger();
        Channel<String> channel = channel(call, undelivered);
        CompletableFuture<Boolean> sent = call.peer(() -> channel.trySend(ELEMENT));
        String received = call.run(channel::receive);
        call.requireResultExactlyIf(await(sent) && !takesElement(channel), "the element was taken from the channel");
        call.require(received == null || received.equals(ELEMENT), "the caller was given another element");
        call.require(undelivered.get() == 0, "a receive left an element undelivered");
    }

    static void select(TimedCall call) throws Exception {
        Channel<String> in = Channel.rendezvous();
        Channel<String> out = Channel.rendezvous();
        CompletableFuture<Boolean> given = call.peer(() -> in.trySend(ELEMENT));
        CompletableFuture<Boolean> taken = call.peer(() -> takesElement(out));
        String chosen =
                call.run(() -> selectUnbiased(onReceive(in, element -> element), onSend(out, ELEMENT, () -> SENT)));
        boolean received = await(given);
        boolean sent = await(taken);
        call.requireResultExactlyIf(received || sent, "a clause took effect");
        call.require(
                received == ELEMENT.equals(chosen) && sent == SENT.equals(chosen),
                "the clause that took effect is not the one that was chosen");
    }

    static void semaphore(TimedCall call) throws Exception {
        var semaphore = new Semaphore(1, 1);
        CompletableFuture<Boolean> released = call.peer(() -> {
            semaphore.release();
            return true;
        });
        runWait(call, semaphore::acquire);
        await(released);
        call.requireResultExactlyIf(semaphore.availablePermits() == 0, "the permit was taken");
    }

    static void mutex(TimedCall call) throws Exception {
        var mutex = new Mutex();
        // Another coroutine locks it, since a holder that locks again is refused.
        call.round.scope.launch(Start.UNDISPATCHED, mutex::lock).join();
        CompletableFuture<Boolean> unlocked = call.peer(() -> {
            mutex.unlock();
            return true;
        });
        runWait(call, mutex::lock);
        await(unlocked);
        call.requireResultExactlyIf(mutex.isLocked(), "the mutex was locked");
    }

    /** Once the first permit has come back, the limiter has none only if the timed call took it. */
    static void rateLimiter(TimedCall call) throws Exception {
        Duration period = call.someTime();
        var limiter = RateLimiter.of(1, period);
        long beforeFirst = System.nanoTime();
        call.require(limiter.tryAcquire(), "a new limiter had no permit");
        long afterFirst = System.nanoTime();
        runWait(call, limiter::acquire);
        delay(period.minusNanos(System.nanoTime() - afterFirst));
        boolean available = limiter.tryAcquire();
        boolean secondMayBeBack = System.nanoTime() - beforeFirst >= 2 * period.toNanos();
        if (!available || !secondMayBeBack) {
            call.requireResultExactlyIf(!available, "the permit was taken");
        }
    }

    private static void runWait(TimedCall call, Action<RuntimeException> wait) throws Exception {
        call.run(() -> {
            wait.run();
            return true;
        });
    }

    private static Channel<String> channel(TimedCall call, AtomicInteger undelivered) {
        return Channel.buffered(call.choices.between(0, 1), Overflow.SUSPEND, _ -> undelivered.incrementAndGet());
    }

    private static boolean takesElement(Channel<String> channel) {
        return channel.tryReceive() instanceof ChannelResult.Value<String>(String taken) && taken.equals(ELEMENT);
    }
}
