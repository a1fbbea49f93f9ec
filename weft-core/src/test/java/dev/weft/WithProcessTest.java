package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withProcess;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(OS.LINUX)
class WithProcessTest extends TracedTest {
    @TempDir
    Path directory;

    private ProcessBuilder shell(String script) {
        return new ProcessBuilder("sh", "-c", script).directory(directory.toFile());
    }

    /** A zombie has no working directory. */
    private long runningInDirectory() throws IOException {
        Path real = directory.toRealPath();
        return ProcessHandle.allProcesses()
                .filter(process -> {
                    try {
                        return Files.readSymbolicLink(Path.of("/proc/" + process.pid(), "cwd"))
                                .equals(real);
                    } catch (IOException notOurs) {
                        return false;
                    }
                })
                .count();
    }

    /** Cancels the block once the script has printed a line, while it reads the rest. */
    private Process cancelWhileReading(String script) throws IOException {
        CompletableDeferred<Process> reading = CompletableDeferred.create();
        coroutineScope(() -> {
            Job job = launch(() -> log(withProcess(shell(script), process -> {
                process.inputReader().readLine();
                reading.complete(process);
                return process.inputReader().readAllAsString();
            })));
            reading.await();
            job.cancel();
        });
        assertTrace();
        assertThat(runningInDirectory()).isZero();
        return reading.await();
    }

    @Test
    void itReturnsTheBlocksResultAndLeavesTheBuilderAlone() throws Exception {
        ProcessBuilder builder = shell("echo $GREETING ${HOME:-homeless} >&2").redirectErrorStream(true);
        builder.environment().put("GREETING", "hello");
        builder.environment().remove("HOME");
        var before = Map.copyOf(builder.environment());

        String line = withProcess(builder, process -> process.inputReader().readLine());

        assertThat(line).isEqualTo("hello homeless");
        assertThat(builder.environment()).isEqualTo(before);
    }

    @Test
    void failuresToStartAndThoseOfTheBlockComeOutAsTheyAre() throws Exception {
        assertThatThrownBy(() -> withProcess(new ProcessBuilder(directory + "/none"), Process::pid))
                .isInstanceOf(IOException.class);
        assertThatThrownBy(() -> withProcess(shell("sleep 600"), _ -> raise(checked)))
                .isSameAs(checked);
        assertThat(runningInDirectory()).isZero();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"sleep 600 & echo; wait", "(sleep 600 &); echo; sleep 600", "env -i sleep 600 & echo; wait"})
    void cancellationEndsTheDescendantsThatHoldThePipe(String script) throws Exception {
        assertThat(cancelWhileReading(script).exitValue()).isEqualTo(143);
    }

    @Test
    void aProcessMayCleanUpAndIsKilledIfItWillNot() throws Exception {
        assertThat(cancelWhileReading("trap 'touch cleaned; exit 3' TERM; echo; read never")
                        .exitValue())
                .isEqualTo(3);
        assertThat(directory.resolve("cleaned")).exists();
        assertThat(cancelWhileReading("trap '' TERM; echo; sleep 600").exitValue())
                .isEqualTo(137);
    }

    @Test
    void whatOutlivesTheBlockIsEndedThoughItsParentHasGone() throws Exception {
        int status = withProcess(shell("sleep 600 &"), process -> process.waitFor());

        assertThat(status).isZero();
        assertThat(runningInDirectory()).isZero();
    }

    @Test
    void theBrokenPipeOfAChildAndTheBodysComplaintAreNoFailures() {
        assertThatThrownBy(() -> withTimeout(
                        ofMillis(100),
                        () -> withProcess(shell("sleep 600"), process -> {
                            launch(() -> process.getOutputStream().write(new byte[1 << 20]));
                            process.getInputStream().readAllBytes();
                            throw new IllegalStateException("no output");
                        })))
                .isInstanceOf(TimedOutException.class);
    }

    @Test
    void inVirtualTimeNoCancellationLeavesAProcess() {
        Explored.everyWay(5, somewhere -> {
            somewhere.cancel(() -> withProcess(shell("exec sleep 600"), _ -> {
                launch(() -> delay(5));
                delay(10);
            }));
            assertThat(runningInDirectory()).isZero();
        });
    }

    @Test
    @Timeout(120)
    void aTimeoutNeverPassesHalfTheOutputForAllOfIt() throws Exception {
        var random = new Random(30);
        ProcessBuilder builder = shell("echo first; sleep 0.002; echo second");
        for (int round = 0; round < (STRESS ? 20_000 : 1_000); round++) {
            Duration limit = ofNanos((long) (1_000 * Math.pow(30_000, random.nextDouble())));
            Callable<String> read = () -> withTimeoutOrNull(
                    limit,
                    () -> withProcess(builder, process -> process.inputReader().readAllAsString()));

            String output = round % 2 == 0
                    ? read.call()
                    : coroutineScope(() -> async(read).await());

            assertThat(output).as("round %d", round).isIn(null, "first\nsecond\n");
        }
        assertThat(runningInDirectory()).isZero();
    }
}
