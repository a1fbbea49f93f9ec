package dev.weft;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.yieldNow;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.sync.Semaphore;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A dump of many jobs begins with its findings, and folds what is equal. */
class LargeDumpTest extends TracedTest {
    /** Launches in a job of its own, and dumps that once all its coroutines wait. */
    private static CoroutineDump dumpOf(int times, IntConsumer launcher) {
        return runBlocking(() -> {
            Job parent = launch(
                    new CoroutineName("server"), () -> IntStream.range(0, times).forEach(launcher));
            for (int i = 0; i < 5; i++) {
                yieldNow();
            }
            CoroutineDump dump = CoroutineDump.of(parent);
            parent.cancel();
            return dump;
        });
    }

    /** The lines of the tree, without ids, ages and stacks. */
    private static List<String> treeOf(CoroutineDump dump) {
        String text = dump.toString();
        return text.substring(text.indexOf("\n\n") + 1)
                .lines()
                .filter(line -> line.endsWith(" old"))
                .map(line -> line.replaceAll("#\\d+| \\(\\w+\\) on runBlocking|, [^,]* old$", ""))
                .toList();
    }

    @Test
    void tenThousandEqualWaitersTakeUnderTwentyLines() {
        CoroutineDump dump =
                dumpOf(10_000, i -> launch(new CoroutineName("client-" + i), () -> delay(NEVER.plusSeconds(i))));

        assertThat(dump.toString().lines()).hasSizeLessThan(20).startsWith("Largest groups:");
        assertThat(treeOf(dump)).hasSize(2).last().asString().startsWith("  10000 like client-0, waiting for a delay");
        assertThat(dump.toJson()).contains("\"jobs\": 10001", "\"count\": 10000");
    }

    @Test
    void foldsWholeSubtreesButNotThoseThatDifferAnywhere() {
        CoroutineDump dump = dumpOf(
                100,
                i -> launch(new CoroutineName("connection"), () -> {
                    launch(new CoroutineName("reader"), () -> awaitCancellation());
                    if (i == 50) {
                        launch(new CoroutineName("reader"), () -> awaitCancellation());
                    } else if (i == 60) {
                        launch(new CoroutineName("writer"), () -> awaitCancellation());
                    }
                }));

        assertThat(treeOf(dump))
                .containsExactly(
                        "server, waiting for its children",
                        "  98 like connection, waiting for its children",
                        "    reader, waiting for cancellation",
                        "  connection, waiting for its children",
                        "    reader, waiting for cancellation",
                        "    reader, waiting for cancellation",
                        "  connection, waiting for its children",
                        "    reader, waiting for cancellation",
                        "    writer, waiting for cancellation");
        assertThat(dump.toString()).containsPattern("Largest groups:\n  100 like reader#");
    }

    @Test
    void namesThatAllDifferDoNotKeepItFromFolding() {
        var random = new Random(1);
        CoroutineDump dump = dumpOf(5_000, _ -> {
            var name = new CoroutineName(new UUID(random.nextLong(), random.nextLong()).toString());
            launch(name, () -> awaitCancellation());
        });

        assertThat(treeOf(dump)).hasSize(102).last().asString().startsWith("  4900 like ");
    }

    @Test
    void countsTheJobsOfMoreKindsThanItLists() {
        CoroutineDump dump = dumpOf(1_100, i -> {
            var kind = new CoroutineName(Integer.toString(i, 10)
                    .chars()
                    .mapToObj(Character::getName)
                    .toList()
                    .toString());
            launch(() -> launch(kind, () -> awaitCancellation()));
        });

        assertThat(dump.toString()).contains("\n  ... and 200 more jobs of other kinds\n");
        assertThat(dump.toJson()).contains("\"jobs\": 2201", "\"unlisted\": 200");
    }

    @Test
    void theWaitersOfASemaphoreAreOneGroupAndNoDeadlock() {
        var permits = new Semaphore(1_000);
        CoroutineDump dump = dumpOf(31_000, _ -> launch(() -> permits.withPermit(() -> delay(NEVER))));

        assertThat(dump.deadlocks()).isEmpty();
        assertThat(treeOf(dump)).hasSize(3).last().asString().startsWith("  30000 like server, waiting for a permit");
    }

    @Test
    void aDeadlockOfManyIsOneShortFinding() {
        var permits = new Semaphore(1_000);
        CoroutineDump dump = dumpOf(
                11_000,
                _ -> launch(() -> permits.withPermit(() -> {
                    yieldNow();
                    permits.acquire();
                })));

        assertThat(dump.deadlocks())
                .singleElement()
                .satisfies(cycle -> assertThat(cycle).hasSize(1_000));
        assertThat(dump.toString().lines().findFirst().orElseThrow())
                .startsWith("Deadlock: ")
                .contains(" -> 990 more -> ");
    }

    @Test
    void findingsComeFirst() {
        String text = runBlocking(() -> {
            CompletableJob release = CompletableJob.create();
            IntStream.range(0, 60).forEach(_ -> launch(new CoroutineName("idle"), () -> awaitCancellation()));
            launch(new CoroutineName("selfish"), () -> currentJob().join());
            Job slow = launch(new CoroutineName("slow"), () -> nonCancellable(release::join));
            yieldNow();
            slow.cancel();
            String dump = CoroutineDump.of(currentJob()).toString();
            release.complete();
            currentJob().cancelChildren();
            return dump;
        });

        assertThat(text)
                .startsWith("Deadlock: selfish#")
                .containsSubsequence(
                        "\nCancelled, and not ended:\n  slow#",
                        "Coroutines.nonCancellable",
                        "\nLargest groups:\n  60 like idle#",
                        "\n\nscope#");
    }

    @Test
    void showsHowOldTheJobsAre() {
        String json = coroutineScope(() -> {
            Job old = launch(() -> awaitCancellation());
            delay(Duration.ofMillis(300));
            String dump = CoroutineDump.of(old).toJson();
            old.cancel();
            return dump;
        });

        assertThat(Long.parseLong(json.replaceAll("(?s).*\"oldestMillis\": (\\d+).*", "$1")))
                .isBetween(250L, 30_000L);
    }

    @Test
    void namesAndReasonsStayTextInJsonAndInThePage() {
        String hostile = "</script><img src=x onerror=alert(1)>\"\\\n\u2028é$1";
        String escaped =
                "\\u003c/script\\u003e\\u003cimg src=x onerror=alert(1)\\u003e\\u0022\\u005c\\u000a\\u2028\\u00e9$1";
        CoroutineDump dump = runBlocking(() -> {
            Job job = launch(new CoroutineName(hostile), () -> {});
            job.cancelBecause(hostile);
            return CoroutineDump.of(job);
        });

        assertThat(dump.toJson()).contains("\"name\": \"" + escaped + "\"", "it was cancelled: " + escaped);
        assertThat(dump.toHtml())
                .startsWith("<!DOCTYPE html>")
                .contains(dump.toJson())
                .doesNotContain("<img", "http:", "https:", "innerHTML");
    }
}
