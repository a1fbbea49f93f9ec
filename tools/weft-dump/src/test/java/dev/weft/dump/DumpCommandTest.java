package dev.weft.dump;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.Job;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each test starts the process that it attaches to. */
class DumpCommandTest {
    private static final String CORE = locationOf(Job.class);
    private static final String TESTS = locationOf(Incidents.class);
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    private record Result(int status, String out, String err) {}

    private final List<Process> started = new ArrayList<>();

    @TempDir
    Path scratch;

    @AfterEach
    void stopProcesses() throws InterruptedException {
        for (Process process : started) {
            process.destroy(); // it writes its coverage as it exits
            process.waitFor(Duration.ofSeconds(5));
            process.destroyForcibly();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"-Dno.flag", "--add-opens=java.base/java.lang=ALL-UNNAMED", "-XX:-UsePerfData"})
    @EnabledOnOs(OS.LINUX)
    void namesTheThreeIncidentsFirst(String option) throws IOException {
        Process program = java(option, "-cp", CORE + ":" + TESTS, Incidents.class.getName());

        for (int again = 0; again < 2; again++) {
            assertShowsIncidents(run(program.pid()));
        }
        assertThat(program.isAlive()).isTrue();
    }

    @Test
    void findsWeftOnTheModulePathAndInAClassLoaderOfItsOwn() throws IOException {
        assertShowsIncidents(run(java("-p", CORE, "--add-modules=dev.weft", "-cp", TESTS, Incidents.class.getName())
                .pid()));
        assertShowsIncidents(
                run(java("-cp", TESTS, Container.class.getName(), CORE, TESTS).pid()));
    }

    @Test
    void writesJsonAndAPage() throws IOException {
        long pid = java("-cp", CLASS_PATH, Incidents.class.getName()).pid();
        Path page = scratch.resolve("a dump.html");

        assertThat(run("--json", pid).out()).startsWith("{").contains("\"count\": 1000", "\\u003cprices\\u003e");
        assertThat(run(pid, "--html", page).out()).contains("Wrote " + page);
        assertThat(Files.readString(page)).contains("\\u003cprices\\u003e").doesNotContain("<prices>");
        assertRefused(run(pid, "--html", scratch.resolve("missing/dump.html")), "Cannot write");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void listsTheCandidatesWithoutAPid() throws IOException {
        long weft = java("-cp", CLASS_PATH, Incidents.class.getName()).pid();
        long plain = java("-cp", CLASS_PATH, Incidents.Plain.class.getName()).pid();

        assertThat(run().out().lines())
                .contains(weft + "  dev.weft.dump.Incidents  (runs Weft)", plain + "  dev.weft.dump.Incidents$Plain")
                .noneMatch(line -> line.startsWith(ProcessHandle.current().pid() + " "));
    }

    @ParameterizedTest
    @CsvSource({
        "-Dno.flag, does not run Weft",
        "-XX:+DisableAttachMechanism, without -XX:+DisableAttachMechanism",
        "-XX:-EnableDynamicAgentLoading, must not run with -XX:-EnableDynamicAgentLoading"
    })
    @EnabledOnOs(OS.LINUX)
    void saysWhyAJvmGivesNoDump(String option, String reason) throws IOException {
        Process program = java(option, "-cp", CLASS_PATH, Incidents.Plain.class.getName());

        assertRefused(run(program.pid()), reason);
        assertThat(program.isAlive()).isTrue();
    }

    @Test
    void asksForAnUpgradeIfWeftHasNoEntryPointForIt() throws IOException {
        Path source = Files.writeString(
                Files.createDirectories(scratch.resolve("dev/weft")).resolve("Job.java"),
                "package dev.weft; class Job { void main() { IO.println(\"ready\"); IO.readln(); } }");

        assertRefused(run(java(source.toString()).pid()), "Upgrade it");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void sendsNoSignalToAProcessThatIsNoJvm() throws Exception {
        Process shell = start(List.of("sh", "-c", "trap 'exit 3' QUIT; echo ready; read line; exit 0"));

        assertRefused(run(shell.pid()), "is not a JVM");
        shell.getOutputStream().close();
        assertThat(shell.waitFor()).isZero();
        assertRefused(run(shell.pid()), "There is no process");
    }

    @ParameterizedTest
    @CsvSource({
        "shop, is not expected here",
        "--json, The PID is missing",
        "1 --html, --html needs a file",
        "1 --html a\0b, --html needs a file to write",
        "1 --json --html page, only one of"
    })
    void explainsABadCommandLine(String arguments, String complaint) {
        Result result = run((Object[]) arguments.split(" ", -1));

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(complaint, "Usage:");
        assertThat(run("--help").out()).startsWith("Usage:");
    }

    private static void assertShowsIncidents(Result result) {
        assertThat(result.err()).isEmpty();
        assertThat(result.out())
                .containsPattern("^Deadlock: (order#\\d+ -> refund|refund#\\d+ -> order)#")
                .containsSubsequence(
                        "Incidents.lockBoth",
                        "Cancelled, and not ended:\n  <prices>#",
                        "blocked in java.util.concurrent.CompletableFuture.join",
                        "Largest groups:\n  1000 like session-0#",
                        "\nshop#");
        assertThat(result.out().lines()).hasSizeLessThan(70);
    }

    private static void assertRefused(Result result, String reason) {
        assertThat(result.status()).isOne();
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).startsWith("weft-dump: ").contains(reason).hasLineCount(1);
    }

    private static Result run(Object... arguments) {
        var out = new ByteArrayOutputStream();
        var err = new ByteArrayOutputStream();
        int status = DumpCommand.run(
                Stream.of(arguments).map(Object::toString).toList(),
                new PrintStream(out, true, UTF_8),
                new PrintStream(err, true, UTF_8));
        return new Result(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    private Process java(String... arguments) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        // The agent of weft-dump runs in that process, so its coverage is recorded there.
        Stream<String> coverage = ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> option.startsWith("-javaagent:"));
        return start(Stream.of(Stream.of(java), coverage, Stream.of(arguments))
                .flatMap(part -> part)
                .toList());
    }

    private Process start(List<String> command) throws IOException {
        Process process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        started.add(process);
        assertThat(process.inputReader().readLine()).isEqualTo("ready");
        return process;
    }

    private static String locationOf(Class<?> type) {
        return Path.of(URI.create(
                        type.getProtectionDomain().getCodeSource().getLocation().toString()))
                .toString();
    }

    /** Loads the program and Weft as an application server or Spring Boot's launcher would. */
    public static final class Container {
        private Container() {}

        public static void main(String[] paths) throws Exception {
            URL[] urls = {
                Path.of(paths[0]).toUri().toURL(), Path.of(paths[1]).toUri().toURL()
            };
            new URLClassLoader(urls, ClassLoader.getPlatformClassLoader())
                    .loadClass("dev.weft.dump.Incidents")
                    .getMethod("main", String[].class)
                    .invoke(null, (Object) paths);
        }
    }
}
