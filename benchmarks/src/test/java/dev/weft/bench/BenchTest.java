package dev.weft.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class BenchTest {
    @Row(group = Group.FLOWS, title = "Work", goal = 2, peers = "rxjava")
    private static final class Work {}

    /** Has two rows. As {@code fails} it throws after the first figure, and as {@code hangs} it never has one. */
    public static final class Broken implements Probe {
        @Override
        public List<Line> lines() {
            return List.of(new Line(Group.SCALE, "First", Unit.BYTES), new Line(Group.SCALE, "Second", Unit.BYTES));
        }

        @Override
        public String heap() {
            return "16m";
        }

        @Override
        public void run(String contender, boolean quick, DoubleConsumer report) throws InterruptedException {
            if (contender.equals("hangs")) {
                Thread.currentThread().join();
            }
            report.accept(Integer.getInteger("figure", 7));
            throw new IllegalStateException("This probe is meant to fail");
        }
    }

    @Test
    void aGoalMustNameContendersOfItsRow() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Family.of(Work.class, List.of("weft", "kotlinx"), Map.of()))
                .withMessageContaining("rxjava");
    }

    @Test
    void everyCellHasATrialOfItsOwn() {
        assertThat(Bench.allTrials().stream()
                        .flatMap(trial -> trial.lines().stream().map(line -> line.title() + ": " + trial.contender())))
                .doesNotHaveDuplicates()
                .contains("`async` then `await`, on=ONE_TURN: untuned", "`async` then `await`, on=DEFAULT: threads");
    }

    @Test
    void aProbeThatFailsOrHangsKeepsItsEarlierFigures() throws Exception {
        assertThat(new ProbeTrial(new Broken(), "fails").run(true, List.of(), Duration.ofSeconds(50)))
                .containsExactly(new Cell.Figure(7), Cell.Failure.FAILED);
        assertThat(new ProbeTrial(new Broken(), "hangs").run(true, List.of(), Duration.ofMillis(200)))
                .containsExactly(Cell.Failure.HUNG, Cell.Failure.HUNG);
    }

    @Test
    void jvmOptionsReachTheJvmsOfWeftAlone() throws Exception {
        var options = Options.parse(List.of("--jvm", "-Dfigure=8 -ea", "--jvm", "-da"));
        assertThat(options.command()).isEqualTo("./bench --jvm '-Dfigure=8 -ea -da'");
        assertThat(new ProbeTrial(new Broken(), "untuned").run(options)).startsWith(new Cell.Figure(8));
        assertThat(options.jvmOptionsOf("threads")).isEmpty();
    }

    @Test
    void aRunResumesWithTheFinishedTrialsOfTheSameCommand(@TempDir Path directory) throws Exception {
        Path file = directory.resolve("figures");
        var probe = new Broken();
        var journal = Journal.start(file, "./bench");
        for (Line line : probe.lines()) {
            journal.write(1, line, "weft", new Cell.Figure(1.5));
        }
        journal.write(1, probe.lines().getFirst(), "kotlinx", new Cell.Figure(2));
        journal.write(1, probe.lines().getLast(), "kotlinx", Cell.Failure.HUNG);

        var resumed = Journal.resume(file, "./bench");
        assertThat(resumed.recall(1, new ProbeTrial(probe, "weft")))
                .contains(List.of(new Cell.Figure(1.5), new Cell.Figure(1.5)));
        assertThat(resumed.recall(1, new ProbeTrial(probe, "kotlinx"))).isEmpty();
        assertThat(resumed.recall(2, new ProbeTrial(probe, "weft"))).isEmpty();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Journal.resume(file, "./bench --quick"))
                .withMessageContaining("the last was `./bench`");
    }

    @Test
    void publishingReplacesOnlyWhatIsBetweenTheMarkers(@TempDir Path directory) throws Exception {
        var page = new Page(directory.resolve("page.md"));
        Files.writeString(page.file(), "Before\n<!-- bench:start -->\nOld\n<!-- bench:end -->\nAfter\n");
        page.publish("New\n");
        assertThat(page.file()).hasContent("Before\n<!-- bench:start -->\n\nNew\n\n<!-- bench:end -->\nAfter\n");

        Files.writeString(page.file(), "No markers");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> page.publish("New\n"))
                .withMessageContaining("bench:start");
    }

    @Test
    void theRoundsArePartOfTheCommand() throws Exception {
        assertThat(Options.parse(List.of("--publish", "--rounds", "3")).command())
                .isEqualTo("./bench --rounds 3");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Options.parse(List.of("--rounds", "0")))
                .withMessageContaining("from 1 to 99");
    }

    @Test
    void onlyWholeRowsOfThreeRoundsArePublished() throws Exception {
        assertThat(Options.parse(List.of("--publish", "--quick", "yield", "--rounds", "3"))
                        .method())
                .isEqualTo("./bench --quick --rounds 3");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Options.parse(List.of("--publish", "--rounds", "2")))
                .withMessageContaining("--rounds 3");
        for (var option : Map.of("--only", "weft", "-i", "1", "--jvm", "-ea").entrySet()) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() ->
                            Options.parse(List.of("--publish", "--rounds", "3", option.getKey(), option.getValue())))
                    .withMessageContaining("whole rows");
        }
    }

    @Test
    void rowsWhereWeftSkipsTheWorkStandApart() {
        assertThat(Catalog.of(Bench.allTrials()).contenders().keySet())
                .filteredOn(line -> line.group() == Group.SKIPPED)
                .extracting(Line::title)
                .containsExactlyInAnyOrder(
                        "Mutex, held briefly by 100",
                        "`withContext(IO)`, on=ONE_TURN",
                        "`withContext(IO)`, on=DEFAULT",
                        "`yieldNow`, two coroutines, on=DEFAULT");
    }

    @Test
    void aLargerSizeIsComparedWithATenthOfIt() {
        assertThat(Catalog.of(Bench.allTrials()).contenders().keySet())
                .filteredOn(line -> line.title().startsWith("Mutex with a long queue"))
                .flatExtracting(Line::targets)
                .containsExactly(
                        new Target.Scales("Mutex with a long queue, waiters=1000"),
                        new Target.Scales("Mutex with a long queue, waiters=10000"));
    }
}
