package dev.weft.internal.util;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * A process and all that it starts. A process whose parent has ended is nobody's descendant any more, but it may hold a
 * pipe open. So the whole tree inherits a variable in its environment, by which Linux lets us find it.
 */
public final class ProcessTree {
    private static final Duration TIME_TO_CLEAN_UP = Duration.ofSeconds(2);
    private static final Duration TIME_TO_END = TIME_TO_CLEAN_UP.plusSeconds(5);
    private static final long LONGEST_PAUSE_NANOS = 50_000_000;

    private final Process process;
    private final String mark;

    /** Those that have been found and were running, parents first. */
    private final Set<ProcessHandle> members = new LinkedHashSet<>();

    private ProcessTree(Process process, String mark) {
        this.process = process;
        this.mark = mark;
        members.add(process.toHandle());
    }

    /** The builder stays as it is, so that several threads can share it. */
    public static ProcessTree start(ProcessBuilder builder) throws IOException {
        ProcessBuilder copy = new ProcessBuilder(builder.command())
                .directory(builder.directory())
                .redirectInput(builder.redirectInput())
                .redirectOutput(builder.redirectOutput())
                .redirectError(builder.redirectError())
                .redirectErrorStream(builder.redirectErrorStream());
        Map<String, String> environment = copy.environment();
        environment.keySet().retainAll(builder.environment().keySet());
        builder.environment().forEach((name, value) -> {
            if (!value.equals(environment.get(name))) { // an inherited value keeps its bytes, whatever their encoding
                environment.put(name, value);
            }
        });
        String mark = "WEFT_PROCESS_%016X".formatted(ThreadLocalRandom.current().nextLong());
        environment.put(mark, "");
        return new ProcessTree(copy.start(), mark);
    }

    public Process process() {
        return process;
    }

    /**
     * Asks all to end, kills those that do not, and blocks until they are gone. Returns whether any was running. What
     * they start while they clean up is left alone as long as they last.
     */
    public boolean end() throws InterruptedException {
        long began = System.nanoTime();
        List<ProcessHandle> asked = List.of();
        for (long pause = 250_000; findMembers(); pause = Math.min(2 * pause, LONGEST_PAUSE_NANOS)) {
            long passed = System.nanoTime() - began;
            if (passed > TIME_TO_END.toNanos()) {
                throw new IllegalStateException("withProcess could not end the processes " + members
                        + ". They may belong to another user, or wait for a device");
            }
            if (passed > TIME_TO_CLEAN_UP.toNanos()) {
                asked = List.copyOf(members);
                asked.forEach(ProcessHandle::destroyForcibly);
            } else if (asked.stream().noneMatch(members::contains)) {
                asked = List.copyOf(members);
                asked.forEach(ProcessHandle::destroy);
            }
            LockSupport.parkNanos(pause);
        }
        process.waitFor(); // until the JDK has its exit value
        return !asked.isEmpty();
    }

    /** Closes our ends of the pipes. */
    public void release() {
        process.destroy();
    }

    /** Returns whether any is running. */
    private boolean findMembers() {
        // The search comes second, so that it finds what a member has started as its last act.
        members.removeIf(member -> !isRunning(member));
        Set<ProcessHandle> below = new LinkedHashSet<>();
        members.stream()
                .filter(member -> !below.contains(member))
                .forEachOrdered(member -> member.descendants().forEach(below::add));
        below.stream().filter(ProcessTree::isRunning).forEach(members::add);
        Stream.of(Objects.requireNonNullElse(new File("/proc").list(), new String[0]))
                .filter(name -> Character.isDigit(name.charAt(0))
                        && read(name, "environ").contains(mark))
                .forEach(pid -> ProcessHandle.of(Long.parseLong(pid)).ifPresent(members::add));
        return !members.isEmpty();
    }

    /** The JDK takes a zombie for alive, and in a container there may be nobody to reap it. */
    private static boolean isRunning(ProcessHandle handle) {
        String stat = read(Long.toString(handle.pid()), "stat");
        return handle.isAlive() && !stat.startsWith(") Z", stat.lastIndexOf(')'));
    }

    private static String read(String pid, String file) {
        try {
            return Files.readString(Path.of("/proc", pid, file), ISO_8859_1);
        } catch (IOException goneOrNotOurs) {
            return "";
        }
    }
}
