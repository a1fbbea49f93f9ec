package dev.weft.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Names what the benchmarks run on. */
final class Machine {
    private static final Path CPU_INFO = Path.of("/proc/cpuinfo");

    private Machine() {}

    static String describe() throws IOException {
        return "JDK %s, %s %s, %s, %d cores"
                .formatted(
                        System.getProperty("java.version"),
                        System.getProperty("os.name"),
                        System.getProperty("os.arch"),
                        processor(),
                        Runtime.getRuntime().availableProcessors());
    }

    private static String processor() throws IOException {
        String info = Files.isReadable(CPU_INFO) ? Files.readString(CPU_INFO) : "";
        return info.lines()
                .filter(line -> line.startsWith("model name"))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst()
                .orElseGet(() -> System.getenv().getOrDefault("PROCESSOR_IDENTIFIER", "unknown processor"));
    }
}
