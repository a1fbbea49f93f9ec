package dev.weft.soak;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.race;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.suspendCancellable;
import static dev.weft.Coroutines.yieldNow;
import static dev.weft.channel.Select.onSend;

import dev.weft.CancelledError;
import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.channel.Channel;
import dev.weft.flow.MutableStateFlow;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.SynchronousQueue;

/** Cancels and interrupts waits that nothing else would end, so that a lost cancellation shows as a hang. */
final class CancelOps {
    enum EndlessWait {
        AWAIT_CANCELLATION,
        DELAY,
        RECEIVE,
        SELECT,
        COLLECT,
        THREAD_SLEEP,
        QUEUE_TAKE,
        SOCKET_ACCEPT,
        SLOW_CLOSE,
        ON_CANCEL,
        CALLBACK_BLOCK,
        CALLBACK_SLOW_CLOSE
    }

    private CancelOps() {}

    static void cancelItself(Frame frame) {
        currentJob().cancel();
        yieldNow();
        frame.require(false, "a wait returned in a cancelled coroutine");
    }

    static void cancelEndlessWait(Frame frame) {
        EndlessWait wait = Coverage.count(frame.choices.pick(EndlessWait.class));
        Frame.Body body = child -> {
            waitForever(child, wait);
            child.require(false, "an endless wait returned");
        };
        Job job = wait.compareTo(EndlessWait.THREAD_SLEEP) < 0 ? frame.spawn(body) : frame.spawnBlocking(body);
        frame.pause();
        job.cancelAndJoin();
        frame.require(job.state() == Job.State.CANCELLED, "a cancelled wait did not end as a cancellation");
    }

    /** The cleanup of a cancelled child fails, in a finally block or as a resource would. */
    static void failWhenCancelled(Frame frame) {
        Job job = frame.spawn(child -> {
            try {
                awaitCancellation();
            } catch (CancelledError cancelled) {
                if (child.choices.oneIn(2)) {
                    Failures.raise(child);
                }
                cancelled.addSuppressed(Failures.unchecked(child));
                throw cancelled;
            }
        });
        frame.pause();
        job.cancel();
    }

    static void firstOfSeveral(Frame frame) {
        Frame winner = frame.nested();
        Frame loser = frame.nested();
        boolean won = race(
                () -> {
                    loser.run(_ -> awaitCancellation());
                    return false;
                },
                () -> {
                    winner.run(Frame::pause);
                    return true;
                });
        loser.end();
        frame.require(won, "the wrong contender won a race");
    }

    static void interruptPlainThread(Frame frame) {
        boolean inScope = frame.choices.oneIn(2);
        Obligations.Obligation end = frame.round.obligations.expect("an interrupted thread comes back from its wait");
        Thread.Builder builder = frame.choices.oneIn(2)
                ? Thread.ofVirtual()
                : Thread.ofPlatform().daemon();
        Thread thread = builder.start(() -> {
            try {
                if (inScope) {
                    runBlocking(
                            () -> Coroutines.launch(() -> awaitCancellation()).join());
                } else {
                    Channel.rendezvous().receive();
                }
                frame.require(false, "an endless wait returned");
            } catch (CancellationException expected) {
                frame.require(Thread.currentThread().isInterrupted(), "an interrupted thread lost its flag");
            }
            end.settle();
        });
        try {
            frame.pause();
        } finally {
            thread.interrupt();
        }
    }

    private static void waitForever(Frame frame, EndlessWait wait) throws Exception {
        switch (wait) {
            case AWAIT_CANCELLATION -> awaitCancellation();
            case DELAY -> delay(SharedFixtures.NEVER);
            case RECEIVE -> Channel.rendezvous().receive();
            case SELECT -> frame.round.fixtures.selectAmongIdle(onSend(Channel.rendezvous(), frame, () -> true));
            case COLLECT -> MutableStateFlow.of(0).collect();
            case THREAD_SLEEP -> Thread.sleep(SharedFixtures.NEVER);
            case QUEUE_TAKE -> new SynchronousQueue<>().take();
            case SOCKET_ACCEPT -> {
                try (ServerSocket server = BlockingOps.listen()) {
                    server.accept().close();
                }
            }
            case SLOW_CLOSE ->
                Channels.newChannel(new SlowStream(frame.choices)).read(ByteBuffer.allocate(1));
            case ON_CANCEL -> {
                var call = new CompletableFuture<>();
                Hook.around(frame, () -> call.completeExceptionally(new IllegalStateException("aborted")), call::join);
            }
            case CALLBACK_BLOCK ->
                suspendCancellable(continuation -> {
                    var call = new CompletableFuture<>();
                    continuation.invokeOnCancellation(() -> call.complete("aborted"));
                    frame.require(!continuation.resume(call.join()), "a cancelled continuation took a value");
                });
            case CALLBACK_SLOW_CLOSE ->
                suspendCancellable(continuation -> {
                    var stream = new SlowStream(frame.choices);
                    continuation.invokeOnCancellation(stream::close);
                    continuation.resume(stream.read());
                });
        }
    }
}
