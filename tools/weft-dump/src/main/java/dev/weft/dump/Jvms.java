package dev.weft.dump;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.tools.attach.VirtualMachine;
import com.sun.tools.attach.VirtualMachineDescriptor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** What can be told of other processes without disturbing them. */
final class Jvms {
    private static final int MAX_COMMAND = 100;

    private Jvms() {}

    /** A line for each of the user's other JVMs. */
    static List<String> describeAll() {
        List<String> lines = new ArrayList<>();
        VirtualMachine.list().stream()
                .filter(jvm -> pidOf(jvm) != ProcessHandle.current().pid())
                .sorted(Comparator.comparingLong(Jvms::pidOf))
                .forEach(jvm -> {
                    String command = jvm.displayName().replaceAll("\\p{Cntrl}", " ");
                    lines.add(jvm.id() + "  "
                            + (command.length() > MAX_COMMAND ? command.substring(0, MAX_COMMAND) + "..." : command)
                            + (showsWeftsThread(pidOf(jvm)) ? "  (runs Weft)" : ""));
                });
        return lines.isEmpty() ? List.of("You have no other JVM running.") : lines;
    }

    /** Attaching begins with a signal, which would stop many a program that is no JVM. */
    static void requireJvm(long pid) throws Refusal {
        ProcessHandle process = ProcessHandle.of(pid)
                .orElseThrow(
                        () -> new Refusal("There is no process " + pid + ". Run weft-dump with no PID for a list."));
        if (VirtualMachine.list().stream().anyMatch(jvm -> pidOf(jvm) == pid) || hasLoadedJvm(pid)) {
            return;
        }
        var owner = process.info().user();
        throw new Refusal(
                owner.isPresent()
                                && !owner.equals(ProcessHandle.current().info().user())
                        ? "Process " + pid + " belongs to " + owner.get() + ". Run weft-dump as that user."
                        : "Process " + pid + " is not a JVM. Run weft-dump with no PID for a list.");
    }

    private static long pidOf(VirtualMachineDescriptor jvm) {
        return Long.parseLong(jvm.id());
    }

    /** The JDK does not list a JVM that runs with {@code -XX:-UsePerfData}. Linux still shows what it is. */
    private static boolean hasLoadedJvm(long pid) {
        return read(Path.of("/proc/" + pid + "/maps")).contains("/libjvm.so");
    }

    /** Only Linux shows the names of threads. */
    private static boolean showsWeftsThread(long pid) {
        try (Stream<Path> threads = Files.list(Path.of("/proc/" + pid + "/task"))) {
            return threads.anyMatch(thread -> read(thread.resolve("comm")).startsWith("weft-timer"));
        } catch (IOException | UncheckedIOException unreadable) {
            return false;
        }
    }

    private static String read(Path file) {
        try {
            return Files.readString(file, ISO_8859_1);
        } catch (IOException unreadable) {
            return "";
        }
    }
}
