package dev.weft.sync;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.weft.Job;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class ReadWriteMutexTest {
    private final ReadWriteMutex mutex = new ReadWriteMutex();
    private final List<String> trace = new ArrayList<>();

    private void work(String name) {
        trace.add(name + " at " + currentTime().toMillis());
        delay(10);
    }

    private void read(String name) {
        launch(() -> mutex.withReadLock(() -> work(name)));
    }

    private Job write(String name) {
        return launch(() -> mutex.withWriteLock(() -> work(name)));
    }

    @Test
    void neighbouringReadersShareAndNobodyOvertakes() {
        runTest(() -> {
            read("r1");
            read("r2");
            write("w1");
            read("r3");
            read("r4");
            write("w2");
            runCurrent();
            assertThat(mutex.tryLockRead()).isFalse();
        });
        assertThat(trace).containsExactly("r1 at 0", "r2 at 0", "w1 at 10", "r3 at 20", "r4 at 20", "w2 at 30");
    }

    @Test
    void cancelledWriterLetsTheReadersBehindItIn() {
        runTest(() -> {
            read("r1");
            Job writer = write("w1");
            read("r2");
            read("r3");
            write("w2");
            delay(3);
            writer.cancel();
        });
        assertThat(trace).containsExactly("r1 at 0", "r2 at 3", "r3 at 3", "w2 at 13");
    }

    private void assertBothSidesRefused() {
        assertThatIllegalStateException().isThrownBy(mutex::lockRead).withMessageContaining("Unlock it first");
        assertThatIllegalStateException().isThrownBy(mutex::lockWrite).withMessageContaining("Unlock it first");
        assertThat(mutex.tryLockRead()).isFalse();
        assertThat(mutex.tryLockWrite()).isFalse();
    }

    @Test
    void holderOfEitherSideCanTakeNeither() {
        mutex.withWriteLock(this::assertBothSidesRefused);
        runTest(() -> mutex.withReadLock(() -> {
            launch(() -> mutex.withReadLock(this::assertBothSidesRefused)).join();
            assertBothSidesRefused();
        }));
        assertThat(mutex.tryLockWrite()).isTrue();
    }

    @Test
    void unlockingTheWrongSideIsRefused() {
        assertThatIllegalStateException().isThrownBy(mutex::unlockRead).withMessageContaining("read lock is not held");
        mutex.withWriteLock(() -> assertThatIllegalStateException().isThrownBy(mutex::unlockRead));
        mutex.withReadLock(() -> assertThatIllegalStateException().isThrownBy(mutex::unlockWrite));
        assertThat(mutex.tryLockWrite()).isTrue();
    }

    @Test
    void readerWhoseHoldAnotherEndedMayLockAgain() {
        runTest(() -> {
            read("other");
            runCurrent();
            mutex.lockRead();
            launch(mutex::unlockRead).join();
            mutex.withWriteLock(() -> work("writer"));
        });
        assertThat(trace).containsExactly("other at 0", "writer at 10");
    }
}
