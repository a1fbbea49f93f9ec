package dev.weft.spring.jdbc;

import static org.springframework.transaction.support.TransactionSynchronizationManager.clearSynchronization;
import static org.springframework.transaction.support.TransactionSynchronizationManager.getSynchronizations;
import static org.springframework.transaction.support.TransactionSynchronizationManager.initSynchronization;
import static org.springframework.transaction.support.TransactionSynchronizationManager.isSynchronizationActive;
import static org.springframework.transaction.support.TransactionSynchronizationManager.registerSynchronization;

import dev.weft.Coroutines;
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
    @Override
    public void afterBegin(TransactionExecution transaction, @Nullable Throwable failure) {
        if (failure == null
                && transaction.isNewTransaction()
                && isSynchronizationActive()
                && Coroutines.isInCoroutine()) {
            registerSynchronization(new Trigger());
        }
    }

    private static void protectAll() {
        if (Coroutines.isActive() && Coroutines.timeLeft().isEmpty()) {
            return;
        }
        List<TransactionSynchronization> all = getSynchronizations();
        clearSynchronization();
        initSynchronization();
        for (TransactionSynchronization one : all) {
            registerSynchronization(one instanceof Trigger || one instanceof Protected ? one : new Protected(one));
        }
    }

    /** Spring reads the list anew for each phase. The second look finds those that the commit's flush has added. */
    private static final class Trigger implements TransactionSynchronization {
        @Override
        public void beforeCompletion() {
            protectAll();
        }

        @Override
        public void afterCommit() {
            protectAll();
        }
    }

    /** It has only the calls that can come after {@code beforeCompletion}. */
    private record Protected(TransactionSynchronization callbacks) implements TransactionSynchronization {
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
            Coroutines.nonCancellable(callbacks::afterCommit);
        }

        @Override
        public void afterCompletion(int status) {
            Coroutines.nonCancellable(() -> callbacks.afterCompletion(status));
        }
    }
}
