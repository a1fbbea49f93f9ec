package dev.weft.soak;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds rounds that stand still. It asks for progress and sets no deadline, so a slow machine does not alarm it. */
final class Watchdog {
    private static final Duration TICK = Duration.ofMillis(100);

    /** For how many ticks each running round has stood still. Ticks, since a suspended process loses none of them. */
    private final Map<Replayable, AtomicInteger> stillFor = new ConcurrentHashMap<>();

    private final Duration patience;

    Watchdog(Duration patience) {
        this.patience = patience;
    }

    void add(Replayable round) {
        stillFor.put(round, new AtomicInteger());
    }

    void remove(Replayable round) {
        stillFor.remove(round);
    }

    /** Waits until the thread has ended or there is a violation, and returns that. */
    @Nullable
    Violation watch(Thread run) throws InterruptedException {
        while (Violation.first() == null && !run.join(TICK)) {
            stillFor.forEach(this::inspect);
        }
        return Violation.first();
    }

    private void inspect(Replayable round, AtomicInteger ticks) {
        if (round.hasAdvanced()) {
            ticks.set(0);
        } else if (ticks.incrementAndGet() > patience.dividedBy(TICK) && Violation.first() == null) {
            Violation.report(new Violation(
                    "a round hangs or has lost something: it has stood still for " + patience.toSeconds() + " s",
                    round,
                    null));
            System.out.println(threadDump());
            stillFor.keySet().stream()
                    .filter(other -> !other.equals(round))
                    .forEach(other -> System.out.println("Also running: round " + other.seed() + "\n" + other.dump()));
        }
    }

    /** All threads, virtual ones too. Those with the same stack are shown once. */
    private static String threadDump() {
        try {
            Path file = Files.createTempDirectory("weft-soak").resolve("threads");
            ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                    .dumpThreads(file.toString(), HotSpotDiagnosticMXBean.ThreadDumpFormat.TEXT_PLAIN);
            String dump = Files.readString(file);
            Files.delete(file);
            Files.delete(file.resolveSibling(""));
            return Stream.of(dump.split("\\R\\R"))
                    .collect(Collectors.groupingBy(
                            thread -> thread.lines().skip(1).toList(), LinkedHashMap::new, Collectors.toList()))
                    .values()
                    .stream()
                    .map(alike -> alike.getFirst()
                            + (alike.size() > 1 ? "\n    and " + (alike.size() - 1) + " more alike" : ""))
                    .collect(Collectors.joining("\n\n", "", "\n"));
        } catch (IOException failure) {
            return "No thread dump: " + failure;
        }
    }
}
