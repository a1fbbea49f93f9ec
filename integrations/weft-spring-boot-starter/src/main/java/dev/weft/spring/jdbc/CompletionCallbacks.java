package dev.weft.spring.jdbc;

import static org.springframework.transaction.support.TransactionSynchronizationManager.clearSynchronization;
import static org.springframework.transaction.support.TransactionSynchronizationManager.getSynchronizations;
import static org.springframework.transaction.support.TransactionSynchronizationManager.initSynchronization;
import static org.springframework.transaction.support.TransactionSynchronizationManager.isSynchronizationActive;
import static org.springframework.transaction.support.TransactionSynchronizationManager.registerSynchronization;

import dev.weft.Action;
import dev.weft.Coroutines;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.support.TransactionSynchronization;

/**
 * Runs the callbacks that follow a commit or a rollback to their end, under a timeout or in a cancelled coroutine. One
 * that was cut short would miss a row that is stored, and would give the caller a timeout for that row.
 */
final class CompletionCallbacks implements TransactionExecutionListener {
    private final Duration abortAfter;

    CompletionCallbacks(Duration abortAfter) {
        this.abortAfter = abortAfter;
    }

    @Override
    public void afterBegin(TransactionExecution transaction, @Nullable Throwable failure) {
        if (failure == null
                && transaction.isNewTransaction()
                && isSynchronizationActive()
                && Coroutines.isInCoroutine()) {
            registerSynchronization(new Trigger());
        }
    }

    /** Only a scope can shield it, and a scope waits for what is launched in it. So there is none without need. */
    private static void runToItsEnd(Action<RuntimeException> callback) {
        if (Coroutines.isActive() && Coroutines.timeLeft().isEmpty()) {
            callback.run();
        } else {
            Coroutines.nonCancellable(callback);
        }
    }

    /** Spring reads the list anew for each phase. The second look finds those that the commit's flush has added. */
    private final class Trigger implements TransactionSynchronization {
        private boolean commits;
        private long commitBegan;

        @Override
        public void beforeCommit(boolean readOnly) {
            commits = true;
            commitBegan = System.nanoTime();
        }

        @Override
        public void beforeCompletion() {
            protectAll();
        }

        @Override
        public void afterCommit() {
            protectAll();
        }

        private void protectAll() {
            List<TransactionSynchronization> all = getSynchronizations();
            clearSynchronization();
            initSynchronization();
            for (TransactionSynchronization one : all) {
                registerSynchronization(
                        one instanceof Trigger || one instanceof Protected ? one : new Protected(one, this));
            }
        }

        /** Spring calls most failed commits rolled back. One that lasted long enough to be aborted may be stored. */
        int trueStatus(int status) {
            boolean mayBeStored = status == STATUS_ROLLED_BACK
                    && commits
                    && !Coroutines.isActive()
                    && Duration.ofNanos(System.nanoTime() - commitBegan).compareTo(abortAfter) >= 0;
            return mayBeStored ? STATUS_UNKNOWN : status;
        }
    }

    /** It has only the calls that can come after {@code beforeCompletion}. */
    private record Protected(TransactionSynchronization callbacks, Trigger trigger)
            implements TransactionSynchronization {
        @Override
        public int getOrder() {
            return callbacks.getOrder();
        }

        @Override
        public void suspend() {
            callbacks.suspend();
        }

        @Override
        public void resume() {
            callbacks.resume();
        }

        @Override
        public void flush() {
            callbacks.flush();
        }

        @Override
        public void afterCommit() {
            runToItsEnd(callbacks::afterCommit);
        }

        @Override
        public void afterCompletion(int status) {
            int told = trigger.trueStatus(status);
            runToItsEnd(() -> callbacks.afterCompletion(told));
        }
    }
}
