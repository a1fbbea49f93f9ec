package dev.weft.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import dev.weft.cluster.rpc.Payment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Tag("deep")
class ClusterDemoTest {
    @TempDir
    Path folder;

    @Test
    @Timeout(180)
    void itSurvivesTheKilledWorkerAndLeavesNothingBehind() throws Exception {
        Path temporary = Files.createDirectory(folder.resolve("tmp"));
        Path output = folder.resolve("output");
        Process demo = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--add-opens=java.base/java.lang=ALL-UNNAMED",
                        "-XX:TieredStopAtLevel=1",
                        "-Djava.io.tmpdir=" + temporary,
                        "-cp",
                        System.getProperty("java.class.path"),
                        ClusterDemo.class.getName())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(demo.waitFor()).as(() -> contentOf(output.toFile())).isZero();
        } finally {
            demo.destroyForcibly();
        }

        String printed = Files.readString(output);
        assertThat(printed)
                .containsSubsequence(
                        "Killed worker A",
                        "committed 2,003   booked 2,000   by A",
                        "Worker B has drained",
                        "Dead letters: [closed 0, closed 1, closed 2].",
                        "Sent 2,000, booked 2,000, lost 0, out of order 0.",
                        "Nothing was lost");
        var workers = Pattern.compile("processes (\\d+) and (\\d+)").matcher(printed);
        assertThat(workers.find()).isTrue();
        assertThat(ProcessHandle.of(Long.parseLong(workers.group(1)))).isEmpty();
        assertThat(ProcessHandle.of(Long.parseLong(workers.group(2)))).isEmpty();
        assertThat(temporary).isEmptyDirectory();
    }

    @Test
    void theCheckForgivesRepeatsButNoLossAndNoSkip() {
        assertThat(passes(0, 1, 0, 1, 2)).isTrue();
        assertThat(passes(0, 1, 1)).isFalse();
        assertThat(passes(0, 2, 1)).isFalse();
    }

    private static boolean passes(int... numbers) {
        var ledger = new Ledger();
        for (int number : numbers) {
            ledger.enter(
                    Payment.newBuilder().setAccount("one").setNumber(number).build());
        }
        return Scenario.check(ledger.totals(), 3);
    }
}
