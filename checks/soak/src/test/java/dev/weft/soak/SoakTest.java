package dev.weft.soak;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SoakTest {
    /** The setups run side by side, since each spends much of its time waiting for carriers to retire. */
    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    @Tag("deep")
    void oneCycleOnEachSetupBreaksNoPromise(@TempDir Path logs) throws Exception {
        Options options = Options.parse("0", "--seed", "1");
        Map<Path, Process> runs = new LinkedHashMap<>();
        try {
            for (Setup setup : options.setups()) {
                Path log = logs.resolve(setup.toString());
                ProcessBuilder jvm =
                        Soak.jvm(setup, options).redirectErrorStream(true).redirectOutput(log.toFile());
                jvm.command().add(1, "-XX:TieredStopAtLevel=1"); // too short a run for the optimizing compiler
                runs.put(log, jvm.start());
            }
            for (var run : runs.entrySet()) {
                int status = run.getValue().waitFor();
                String output = Files.readString(run.getKey());
                assertThat(status).withFailMessage(() -> output).isZero();
                assertThat(output)
                        .startsWith(run.getKey().getFileName() + ", seed 1")
                        .contains(" rounds, ", " timed operations ", "stack overflow", "on cancel hook");
            }
        } finally {
            runs.values().forEach(Process::destroyForcibly);
        }
    }

    @Test
    @Timeout(value = 2, unit = TimeUnit.MINUTES)
    void aTimedRunMakesJustTheOperationsThatWereAskedFor(@TempDir Path logs) throws Exception {
        Options options = Options.parse("--timed 1234 --kinds receive,mutex --scheduler jdk --carriers 2".split(" "));
        Path log = logs.resolve("timed");
        Process run = Soak.jvm(options.setups().getFirst(), options)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            int status = run.waitFor();
            String output = Files.readString(log);
            assertThat(status).withFailMessage(() -> output).isZero();
            assertThat(output)
                    .contains(" 1,234 timed operations ", "  receive ", "  mutex ")
                    .doesNotContain("  send ", " rounds, ");
        } finally {
            run.destroyForcibly();
        }
    }

    @Test
    void theSeedOfATimedPlanIsAllThatAReplayNeeds() {
        var choices = new Choices(1);
        for (TimedOp op : TimedOp.values()) {
            TimedPlan plan = TimedPlan.draw(op, choices);
            assertThat(plan.op()).isEqualTo(op);
            assertThat(TimedPlan.of(plan.seed())).isEqualTo(plan);
        }
    }

    @Test
    void theTimedOperationsAreDividedAmongTheSetupsAndRoundedUp() {
        assertThat(Options.parse("--timed", "10000000").timed()).hasValue(1_666_667);
        assertThat(Options.parse("--timed", "6").kinds()).containsExactly(TimedOp.values());
    }

    @Test
    void aSeedAlwaysGivesTheSamePlan() {
        for (long seed = 0; seed < 100; seed++) {
            assertThat(Plan.of(seed)).isEqualTo(Plan.of(seed));
            assertThat(Plan.of(seed).steps()).isNotEqualTo(Plan.of(seed + 1).steps());
        }
    }

    @Test
    void calmPlansHaveNothingThatCouldRescueALostWakeUp() {
        var choices = new Choices(1);
        for (int i = 0; i < 200; i++) {
            assertThat(Plan.of(RoundKind.CALM.seed(choices)).toString())
                    .doesNotContain("CANCEL_", "CANCELLED", "FAIL", "INTERRUPT_", "FORCED", " RACE ", "PT0");
        }
    }

    @Test
    void theMinutesAreDividedAmongTheSetups() {
        assertThat(Options.parse("12").time()).isEqualTo(Duration.ofMinutes(2));
        assertThat(Options.parse("12").setups()).hasSize(6).doesNotHaveDuplicates();

        Options narrowed = Options.parse("--scheduler", "jdk", "1", "--carriers", "3,4");
        assertThat(narrowed.time()).isEqualTo(Duration.ofSeconds(30));
        assertThat(narrowed.setups()).containsExactly(new Setup(false, 3), new Setup(false, 4));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            soon                | minutes must be a number
            -1                  | minutes must be a number
            1 2                 | unknown argument
            --fast              | unknown argument
            --seed              | --seed needs a value
            --round x           | --round must be a whole number
            --carriers 2,0      | --carriers must be a whole number from 1
            --scheduler kotlin  | --scheduler must be tuned or jdk
            --timed 0           | --timed must be a whole number from 1
            --timed 9 2         | --timed runs until its operations are made
            --timed 9 --round 1 | only one of --round, --timed and --timed-round
            --kinds send        | --kinds needs --timed
            --kinds send,post   | --kinds has no kind
            """)
    void wrongArgumentsAreNamed(String arguments, String message) {
        assertThatThrownBy(() -> Options.parse(arguments.split(" ")))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageStartingWith(message);
    }
}
