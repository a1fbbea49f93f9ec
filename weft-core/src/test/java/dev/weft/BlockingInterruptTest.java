package dev.weft;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;

/** {@code Thread.interrupt()} closes the channel that its target is in, and that may block or throw. */
class BlockingInterruptTest extends TracedTest {
    private final CountDownLatch reading = new CountDownLatch(1);
    private final CountDownLatch closing = new CountDownLatch(1);
    private final CountDownLatch mayClose = new CountDownLatch(1);

    /** Like the JDK's HTTP streams, it cannot be closed while a read holds its lock. */
    private static final class StalledStream extends InputStream {
        private final ReentrantLock lock = new ReentrantLock();
        private final Runnable onRead;
        private final Runnable onClose;

        StalledStream(Runnable onRead, Runnable onClose) {
            this.onRead = onRead;
            this.onClose = onClose;
        }

        @Override
        public int read() throws IOException {
            return read(new byte[1], 0, 1);
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            lock.lock();
            try {
                onRead.run();
                while (!Thread.currentThread().isInterrupted()) {
                    LockSupport.park();
                }
                throw new InterruptedIOException();
            } finally {
                lock.unlock();
            }
        }

        @Override
        @SuppressWarnings("LockNotBeforeTry") // it only waits for the reader
        public void close() {
            onClose.run();
            lock.lock();
            lock.unlock();
        }
    }

    private static void readStalled(Runnable onRead, Runnable onClose) throws IOException {
        Channels.newChannel(new StalledStream(onRead, onClose)).read(ByteBuffer.allocate(1));
    }

    private void closeSlowly() {
        closing.countDown();
        awaitUninterruptibly(mayClose);
    }

    @Test
    void timeoutEndsAReadWhoseCloseWaitsForTheReader() {
        Action<?> read = () -> withTimeout(ofMillis(20), () -> readStalled(() -> {}, () -> {}));
        assertThatThrownBy(read::run).isInstanceOf(TimedOutException.class);
        assertThatThrownBy(() -> coroutineScope(() -> launch(read))).isInstanceOf(TimedOutException.class);
    }

    @Test
    void blockedCloseHoldsUpNoCancellerNoTimerAndNoOtherInterrupt() throws InterruptedException {
        coroutineScope(() -> {
            var stalled = launch(() -> readStalled(reading::countDown, this::closeSlowly));
            reading.await();
            stalled.cancel();
            closing.await();
            delay(1);
            assertThatThrownBy(() -> withTimeout(ofMillis(1), () -> blockForever()))
                    .isInstanceOf(TimedOutException.class);
            log("stalled is " + stalled.state());
            mayClose.countDown();
        });
        assertTrace("stalled is CANCELLING");
    }

    @Test
    void moreClosesThanThereAreCancellerThreadsMayBlockAtOnce() throws InterruptedException {
        int count = 300;
        var allReading = new CountDownLatch(count);
        var allClosing = new CountDownLatch(count);
        var scope = CoroutineScope.create(handler);
        for (int i = 0; i < count; i++) {
            scope.launch(() -> readStalled(allReading::countDown, () -> {
                allClosing.countDown();
                awaitUninterruptibly(allClosing);
            }));
        }
        allReading.await();
        scope.close();
        assertThat(scope.job().state()).isEqualTo(Job.State.CANCELLED);
    }

    @Test
    void closeThatThrowsIsReportedAndTheReaderStillEnds() throws InterruptedException {

        var reported = new CompletableFuture<Throwable>();
        withContext(CoroutineExceptionHandler.of((_, failure) -> reported.complete(failure)), () -> {
            var job = launch(() -> readStalled(reading::countDown, () -> raise(first)));
            reading.await();
            job.cancel();
        });
        assertThat(reported.join()).isSameAs(first);
    }

    @Test
    void scopeWaitsForAnInterruptThatIsUnderWaySoThatItCannotLandLate() throws InterruptedException {
        var job = new CompletableFuture<Job>();
        var thread = new Thread() {
            @Override
            public void run() {
                assertThatThrownBy(() -> coroutineScope(() -> {
                            job.complete(currentJob());
                            spinUntil(() -> closing.getCount() == 0);
                        }))
                        .isInstanceOf(CancellationException.class);
                log("left, interrupted " + isInterrupted());
            }

            @Override
            public void interrupt() {
                closeSlowly();
                log("sent");
                super.interrupt();
            }
        };
        thread.start();
        job.join().cancel();
        closing.await();
        spinUntil(() -> thread.getState() == Thread.State.WAITING || !thread.isAlive());
        mayClose.countDown();
        thread.join();
        assertTrace("sent", "left, interrupted false");
    }

    @Test
    void interruptReachesCoroutinesThatHoldEveryCarrier() throws InterruptedException {
        int count = Runtime.getRuntime().availableProcessors();
        var spinning = new CountDownLatch(count);
        var scope = CoroutineScope.create();
        for (int i = 0; i < count; i++) {
            scope.launch(() -> {
                spinning.countDown();
                spinUntil(Thread.currentThread()::isInterrupted);
            });
        }
        spinning.await();
        scope.close();
        assertThat(scope.job().state()).isEqualTo(Job.State.CANCELLED);
    }
}
