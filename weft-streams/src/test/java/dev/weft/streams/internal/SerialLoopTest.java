package dev.weft.streams.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;

class SerialLoopTest {
    private final List<String> log = new ArrayList<>();
    private final SerialLoop loop = new SerialLoop();
    private final RuntimeException bug = new IllegalStateException("bug");

    @Test
    void aNestedTaskRunsAfterTheOneThatQueuedIt() {
        loop.execute(() -> {
            loop.execute(() -> log.add("second"));
            loop.execute(() -> log.add("third"));
            log.add("first");
        });

        assertThat(log).containsExactly("first", "second", "third");
    }

    @Test
    void anotherThreadLeavesItsTaskToWhoeverHoldsTheLoop() {
        assertThat(loop.tryEnter()).isTrue();
        CompletableFuture.runAsync(() -> {
                    log.add("entered " + loop.tryEnter() + ", inside " + loop.isRunByCaller());
                    loop.execute(() -> log.add("task, inside " + loop.isRunByCaller()));
                })
                .join();
        log.add("leaving");
        loop.leave();

        assertThat(log).containsExactly("entered false, inside false", "leaving", "task, inside true");
        assertThat(loop.isRunByCaller()).isFalse();
    }

    @Test
    void failuresAreThrownTogetherOnceTheQueueIsEmptyAndTheLoopGoesOn() {
        var later = new IllegalArgumentException("later");

        assertThatThrownBy(() -> loop.execute(() -> {
                    loop.execute(throwing(later));
                    loop.execute(() -> log.add("queued"));
                    throw bug;
                }))
                .isSameAs(bug)
                .hasSuppressedException(later);
        loop.execute(() -> log.add("afterwards"));

        assertThat(log).containsExactly("queued", "afterwards");
    }

    @Test
    void onAnExecutorOnePostRunsAllThatWasQueued() {
        var posted = new ArrayDeque<Runnable>();
        var remote = new SerialLoop.OnExecutor(posted::add);

        assertThat(remote.tryEnter()).isFalse();
        remote.execute(() -> log.add("first"));
        remote.execute(() -> log.add("second"));
        assertThat(log).isEmpty();
        assertThat(posted).hasSize(1);

        posted.remove().run();
        assertThat(log).containsExactly("first", "second");
    }

    @Test
    void aRefusalIsReportedAndLosesNoTask() {
        var remote = new SerialLoop.OnExecutor(_ -> {
            throw new RejectedExecutionException("full");
        });
        remote.onRefusal = refusal -> log.add(refusal.getMessage());

        remote.execute(() -> log.add("task"));

        assertThat(log).containsExactly("full", "task");
    }

    @Test
    void aFailureThroughAnExecutorThatRunsInPlaceIsNoRefusal() {
        var remote = new SerialLoop.OnExecutor(Runnable::run);
        remote.onRefusal = _ -> log.add("refused");

        assertThatThrownBy(() -> remote.execute(throwing(bug))).isSameAs(bug);
        assertThat(log).isEmpty();
    }

    private static Runnable throwing(RuntimeException failure) {
        return () -> {
            throw failure;
        };
    }
}
