package dev.weft.soak;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.ensureActive;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.supervisorScope;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;

import dev.weft.Action;
import dev.weft.CompletableJob;
import dev.weft.CoroutineContext;
import dev.weft.Deferred;
import dev.weft.Job;
import dev.weft.TimedOutException;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;

/** Cancels and interrupts coroutines that share a channel, a dispatcher or a thread with others. */
final class BystanderOps {
    private static final int BUFFER_SIZE = 1 << 12;
    private static final List<Place> WITH_A_QUEUE =
            List.of(Place.SERIAL, Place.LIMITED, Place.EXECUTOR, Place.SINGLE_THREAD, Place.BOUND_EXECUTOR);
    private static final List<Place> ON_WORKERS =
            List.of(Place.DEFAULT, Place.IO, Place.UNCONFINED, Place.SERIAL, Place.LIMITED, Place.EXECUTOR);

    private BystanderOps() {}

    /** The interrupt of either child closes the channel under the other, which must not count as a failure. */
    static void shareChannel(Frame frame) throws Exception {
        try (ServerSocket server = BlockingOps.listen();
                var channel = SocketChannel.open(server.getLocalSocketAddress());
                Socket _ = server.accept()) {
            channel.setOption(StandardSocketOptions.SO_SNDBUF, BUFFER_SIZE);
            channel.setOption(StandardSocketOptions.SO_LINGER, 0); // or a long run would use up the ports
            Frame.Body readAndWrite = inner -> {
                inner.spawnBlocking(_ -> channel.read(ByteBuffer.allocate(1)));
                inner.spawnBlocking(_ -> {
                    while (true) {
                        channel.write(ByteBuffer.allocate(BUFFER_SIZE));
                    }
                });
            };
            if (frame.choices.oneIn(2)) {
                timeOut(frame, readAndWrite);
            } else {
                frame.scope(inner -> {
                    Job job = inner.spawn(readAndWrite);
                    inner.pause();
                    job.cancel();
                });
            }
        }
    }

    private static void timeOut(Frame frame, Frame.Body endless) throws Exception {
        try {
            withTimeout(frame.choices.micros(5_000), () -> frame.scope(endless));
            frame.require(false, "an endless wait returned");
        } catch (TimedOutException expected) {
            frame.require(expected.getSuppressed().length == 0, "a closed channel was taken for a failure");
        }
    }

    /** Nothing frees the dispatcher until the cancelled coroutine has left its queue, or just as it does. */
    static void leaveQueue(Frame frame) throws Exception {
        Place place = frame.choices.pick(WITH_A_QUEUE);
        var released = new CountDownLatch(1);
        try (var own = new Places()) {
            CoroutineContext blocked = own.context(place);
            frame.scope(inner -> {
                Job scope = currentJob();
                Action<RuntimeException> block = () -> inner.require(
                        released.getCount() == 0 || scope.isCancelled(), "a blocked dispatcher ran a coroutine");
                try {
                    takeEveryTurn(place, blocked, released);
                    Job queued = inner.choices.oneIn(3)
                            ? launch(blocked, block)
                            : inner.spawn(_ -> withContext(blocked, block));
                    inner.pause();
                    if (inner.choices.oneIn(3)) {
                        released.countDown();
                    }
                    queued.cancelAndJoin();
                } finally {
                    released.countDown();
                }
                var again = new CountDownLatch(1);
                try {
                    takeEveryTurn(place, blocked, again); // hangs if a turn went with the one that left
                } finally {
                    again.countDown();
                }
            });
        }
    }

    private static void takeEveryTurn(Place place, CoroutineContext dispatcher, CountDownLatch until) {
        for (int turn = 0; turn < (place == Place.LIMITED || place == Place.EXECUTOR ? 2 : 1); turn++) {
            var taken = CompletableJob.create();
            launch(dispatcher, () -> {
                taken.complete();
                until.await();
            });
            taken.join();
        }
    }

    /** A {@code FutureTask} interrupts its thread only while it runs there, so no later coroutine can be hit. */
    static void interruptWorker(Frame frame) {
        CoroutineContext context = frame.round.places.context(frame.choices.pick(ON_WORKERS));
        var running = CompletableJob.create();
        var task = new FutureTask<>(() -> {
            running.complete();
            awaitCancellation();
            return true;
        });
        supervisorScope(() -> {
            Deferred<Boolean> victim = async(context, () -> {
                task.run();
                ensureActive();
                return true;
            });
            running.join();
            frame.pause();
            task.cancel(true);
            try {
                victim.await();
                frame.require(false, "a coroutine went on after a stranger's interrupt");
            } catch (CancellationException expected) {
                frame.require(victim.state() == Job.State.FAILED, "a stranger's interrupt did not fail a coroutine");
            }
        });
    }
}
