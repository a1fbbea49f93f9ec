package dev.weft.jdbc;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.launch;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.Action;
import dev.weft.CancelledError;
import dev.weft.Job;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;

/** The kinds of thread that call a database from a scope. */
enum Caller {
    PLATFORM_THREAD,
    VIRTUAL_THREAD,
    COROUTINE;

    /** A body under way. */
    record Call(Job job, FutureTask<Boolean> threwCancelled) {
        /** Checks that the body ended with {@link CancelledError}, and that nothing failed. */
        void assertCancelled() throws Exception {
            assertThat(threwCancelled.get()).as("the body threw CancelledError").isTrue();
            assertThat(job.state()).isEqualTo(Job.State.CANCELLED);
        }

        void cancelAndCheck() throws Exception {
            job.cancel();
            assertCancelled();
        }
    }

    Call start(Action<?> body) {
        var job = new CompletableFuture<Job>();
        var cancelled = new CompletableFuture<Boolean>();
        Action<Exception> watched = () -> {
            job.complete(currentJob());
            try {
                body.run();
            } catch (CancelledError error) {
                cancelled.complete(true);
                throw error;
            }
        };
        var outcome = new FutureTask<>(() -> {
            try {
                coroutineScope(this == COROUTINE ? () -> launch(watched) : watched);
            } catch (CancellationException scopeHasNoResult) {
                assertThat(job.join().isCancelled()).isTrue();
            }
            assertThat(Thread.interrupted()).as("an interrupt is left").isFalse();
            return cancelled.isDone();
        });
        (this == VIRTUAL_THREAD ? Thread.ofVirtual() : Thread.ofPlatform().daemon()).start(outcome);
        return new Call(job.join(), outcome);
    }
}
