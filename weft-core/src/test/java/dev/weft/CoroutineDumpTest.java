package dev.weft;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.race;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.yieldNow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class CoroutineDumpTest extends TracedTest {
    private static Job named(String name, Action<?> body) {
        return launch(new CoroutineName(name), body);
    }

    /** Lets the other coroutines of a runBlocking go as far as they can. */
    private static void settle() {
        for (int i = 0; i < 10; i++) {
            yieldNow();
        }
    }

    private static String firstLine(Job job) {
        return CoroutineDump.of(job).toString().lines().findFirst().orElseThrow();
    }

    @Test
    void saysWhatEachJobWaitsFor() {
        runBlocking(() -> {
            Job sleeper = named("sleeper", () -> delay(NEVER));
            Job idle = named("idle", () -> awaitCancellation());
            Job joiner = named("joiner", idle::join);
            Job parent = named("parent", () -> launch(() -> awaitCancellation()));
            Job caller = named("caller", () -> coroutineScope(() -> delay(NEVER)));
            Job lazy = launch(Start.LAZY, () -> {});
            Job yielding = launch(() -> {
                while (Coroutines.isActive()) {
                    yieldNow();
                }
            });
            try {
                assertThat(firstLine(idle)).endsWith("waiting for a turn");
                settle();
                assertThat(firstLine(sleeper))
                        .matches("sleeper#\\d+ \\(ACTIVE\\) on .*runBlocking.*a delay with 86\\d{3}[.\\d]* s left");
                assertThat(firstLine(idle)).endsWith("waiting for cancellation");
                assertThat(firstLine(joiner)).endsWith("waiting for idle#" + idle.id() + " to complete");
                assertThat(firstLine(parent)).endsWith("waiting for its children");
                assertThat(firstLine(caller)).contains("waiting for its inner");
                assertThat(firstLine(lazy)).endsWith("not started");
                assertThat(firstLine(yielding)).endsWith("waiting for a turn");
                assertThat(firstLine(currentJob())).endsWith("running");
                assertThat(CoroutineDump.of(idle, currentJob()).toString())
                        .containsOnlyOnce("idle#" + idle.id() + " (")
                        .contains("\n  idle#", "Coroutines.awaitCancellation", "CoroutineDumpTest.lambda$")
                        .doesNotContain("dev.weft.internal", "LockSupport", "Deadlock");
            } finally {
                currentJob().children().forEach(Job::cancel);
            }
        });
    }

    @Test
    void namesTheJdkCallThatBlocks() {
        try (var scope = CoroutineScope.create(Dispatchers.IO)) {
            scope.launch(TracedTest::blockForever);
            spinUntil(() -> CoroutineDump.of(scope)
                    .toString()
                    .contains("blocked in java.util.concurrent.CountDownLatch.await"));
            assertThat(CoroutineDump.of(scope).toString()).contains("TracedTest.blockForever");
        }
    }

    @Test
    void findsACycleOfJoinsButLeavesOutThoseWhoOnlyWaitForIt() {
        runBlocking(() -> {
            var later = new AtomicReference<Job>();
            Job one = named("one", () -> later.get().join());
            Job two = named("two", one::join);
            later.set(two);
            Job bystander = named("bystander", two::join);
            long oneId = one.id();
            settle();
            CoroutineDump dump = CoroutineDump.of(bystander);
            one.cancel();
            assertThat(dump.deadlocks()).containsExactly(List.of(one, two));
            assertThat(dump.toString()).endsWith("Deadlock: one#%d -> two#%d -> one#%1$d".formatted(oneId, two.id()));
        });
    }

    @Test
    void findsCyclesThroughChildrenAndScopesAndOfOneJob() {
        runBlocking(() -> {
            Job selfish = launch(() -> currentJob().join());
            Job parent = launch(() -> {
                Job self = currentJob();
                coroutineScope(() -> launch(self::join));
            });
            settle();
            CoroutineDump dump = CoroutineDump.of(selfish, parent);
            Job scope = parent.children().getFirst();
            Job child = scope.children().getFirst();
            currentJob().children().forEach(Job::cancel);
            assertThat(dump.deadlocks()).hasSize(2).contains(List.of(selfish));
            assertThat(dump.deadlocks())
                    .anySatisfy(cycle -> assertThat(cycle).containsExactlyInAnyOrder(parent, scope, child));
        });
    }

    @Test
    void aRaceIsDeadlockedOnlyOnceEveryContenderIs() {
        runBlocking(() -> {
            CompletableJob gate = CompletableJob.create();
            Job racer = launch(() -> {
                Job self = currentJob();
                race(() -> joinAll(self), () -> joinAll(gate, self));
            });
            settle();
            CoroutineDump whileOpen = CoroutineDump.of(racer);
            gate.complete();
            settle();
            CoroutineDump stuck = CoroutineDump.of(racer);
            racer.cancel();
            assertThat(whileOpen.deadlocks()).isEmpty();
            assertThat(stuck.deadlocks()).hasSize(1);
        });
    }

    private static boolean joinAll(Job... jobs) {
        Coroutines.joinAll(jobs);
        return true;
    }

    @Test
    void dumpsADeepTreeWithBoundedLines() {
        CompletableJob root = CompletableJob.create();
        Job leaf = root;
        for (int i = 0; i < 100_000; i++) {
            CompletableJob child = CompletableJob.create(leaf);
            ((CompletableJob) leaf).complete();
            leaf = child;
        }
        List<String> lines = CoroutineDump.of(root).toString().lines().toList();
        assertThat(lines.size()).isEqualTo(100_001);
        assertThat(lines.getLast()).contains("[depth 100000]").hasSizeLessThan(150);
    }

    @Test
    void dumpingBusyCoroutinesNeitherHarmsThemNorFindsDeadlocks() {
        try (var thread = Dispatchers.newSingleThread("ui");
                var scope = CoroutineScope.create(handler)) {
            Job busy = scope.launch(TUNED ? thread : Dispatchers.DEFAULT, () -> {
                for (int i = 0; i < 2_000; i++) {
                    coroutineScope(() -> launch(Coroutines::yieldNow).join());
                }
            });
            do {
                assertThat(CoroutineDump.of(scope).deadlocks()).isEmpty();
            } while (!busy.isCompleted());
            assertThat(busy.state()).isEqualTo(Job.State.COMPLETED);
        }
    }

    @Test
    void showsTheStackOfACoroutineSuspendedOnABoundThread() {
        assumeTrue(TUNED);
        try (var thread = Dispatchers.newSingleThread("ui");
                var scope = CoroutineScope.create(thread)) {
            scope.launch(() -> waitUntilCancelled("fiber"));
            scope.launch(() -> {}).join();
            assertThat(CoroutineDump.of(scope).toString()).contains("TracedTest.waitUntilCancelled");
        }
    }

    @Test
    void refusesWhatItCannotDump() {
        assertThatThrownBy(() -> CoroutineDump.of(CoroutineScope.global())).hasMessageContaining("has no job");
        assertThatThrownBy(() -> CoroutineDump.of((Job) null)).hasMessageContaining("jobs must not contain null");
    }
}
