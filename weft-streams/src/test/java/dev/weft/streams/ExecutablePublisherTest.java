package dev.weft.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class ExecutablePublisherTest {
    private final CancellableManager manager = new CancellableManager();
    private final List<String> log = new ArrayList<>();
    private final List<Runnable> queued = new ArrayList<>();

    private final class Work extends BaseExecutablePublisher<String> {
        Exception failure;

        Work(Executor executor) {
            super(executor);
        }

        @Override
        protected void internalRun(CancellableManager run) throws Exception {
            log.add("run");
            run.add(() -> log.add("stop"));
            if (failure != null) {
                throw failure;
            }
        }

        Work watched() {
            subscribe(manager, log::add, error -> log.add(error.getMessage()), () -> log.add("done"));
            return this;
        }
    }

    @Test
    void runsOnceOnItsExecutorAndReplaysTheResult() {
        Work work = new Work(queued::add).watched();
        work.execute();
        assertThatThrownBy(work::execute).hasMessageContaining("only once");
        assertThat(log).isEmpty();
        queued.forEach(Runnable::run);
        work.dispatchSuccess("result");
        assertThatThrownBy(() -> work.dispatchSuccess("other")).hasMessageContaining("only one outcome");
        work.cancel();
        work.watched();
        assertThat(log).containsExactly("run", "result", "done", "stop", "result", "done");
    }

    @Test
    void throwIsReplayedAsTheError() {
        Work work = new Work(Runnable::run).watched();
        work.failure = new IOException("offline");
        work.execute();
        work.watched();
        assertThat(log).containsExactly("run", "offline", "stop", "offline");
    }

    @Test
    void refusalAndDispatchedErrorFail() {
        new Work(_ -> {
                    throw new RejectedExecutionException("full");
                })
                .watched()
                .execute();
        new Work(Runnable::run).watched().dispatchError(new IOException("offline"));
        assertThat(log).containsExactly("full", "offline");
    }

    @Test
    void cancelledWorkNeitherStartsNorEmits() {
        Work waiting = new Work(queued::add).watched();
        waiting.execute();
        waiting.cancel();
        queued.forEach(Runnable::run);
        Work running = new Work(Runnable::run).watched();
        running.execute();
        running.cancel();
        running.dispatchSuccess("late");
        running.dispatchError(new IOException("cancelled"));
        assertThat(log).containsExactly("run", "stop");
    }

    @Test
    void throwingSubscriberCostsTheOthersNothing() {
        Work work = new Work(Runnable::run);
        work.subscribe(manager, _ -> {
            throw new IllegalStateException("bug");
        });
        work.watched().execute();
        assertThatThrownBy(() -> work.dispatchSuccess("result")).hasMessage("bug");
        assertThat(log).containsExactly("run", "result", "done", "stop");
    }

    @Test
    void leavesTheCallingThreadByDefault() {
        var work = new BaseExecutablePublisher<Thread>() {
            @Override
            protected void internalRun(CancellableManager run) {
                dispatchSuccess(Thread.currentThread());
            }
        };
        var thread = new CompletableFuture<Thread>();
        work.subscribe(manager, thread::complete);
        work.execute();
        assertThat(thread.join()).isNotSameAs(Thread.currentThread());
    }
}
