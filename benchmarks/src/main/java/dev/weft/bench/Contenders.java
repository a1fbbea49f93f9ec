package dev.weft.bench;

import dev.weft.Dispatchers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** What follows from a contender's name: its column, its method and its JVM. */
final class Contenders {
    static final List<String> USUAL = List.of(Row.WEFT, Row.UNTUNED, Row.KOTLINX, Row.THREADS);

    static final List<String> SCHEDULERS = List.of(Row.WEFT, Row.UNTUNED);

    static final Comparator<String> COLUMN_ORDER = Comparator.<String>comparingInt(
                    name -> USUAL.contains(name) ? USUAL.indexOf(name) : USUAL.size())
            .thenComparing(Comparator.naturalOrder());

    private static final String FLAG = "--add-opens=java.base/java.lang=ALL-UNNAMED";

    private Contenders() {}

    static String method(String contender) {
        return contender.equals(Row.UNTUNED) ? Row.WEFT : contender;
    }

    /** Plain threads have no dispatchers, so one measurement serves every {@link Placement}. */
    static boolean ignoresPlacement(String contender) {
        return contender.equals(Row.THREADS) || contender.equals(Row.STRUCTURED);
    }

    /** Throws if Weft's figures would go under the wrong name. It starts Weft, so it must follow the measurement. */
    static void checkScheduler(String contender) {
        if (SCHEDULERS.contains(contender) && Dispatchers.isTuned() != contender.equals(Row.WEFT)) {
            throw new IllegalStateException(
                    "`weft` needs the tuned scheduler, which " + FLAG + " turns on, and `untuned` runs without it");
        }
    }

    /** Every contender gets the same heap and collector; tuned Weft alone gets the flag. */
    static List<String> jvmArgs(String contender, String heap) {
        var args = new ArrayList<>(List.of(
                "-Xms" + heap,
                "-Xmx" + heap,
                "-Djava.awt.headless=true",
                "-XX:+UseG1GC",
                "-XX:+AlwaysPreTouch", // or the first pass over the heap would measure page faults
                "-XX:+UseTransparentHugePages",
                "-XX:+IgnoreUnrecognizedVMOptions", // only Linux has such pages
                "-XX:+ExitOnOutOfMemoryError",
                "--enable-native-access=ALL-UNNAMED", // for Netty
                "--sun-misc-unsafe-memory-access=allow")); // JMH itself uses Unsafe
        if (contender.equals(Row.WEFT)) {
            args.add(FLAG);
        }
        if (contender.equals(Row.STRUCTURED)) {
            args.add("--enable-preview");
        }
        return args;
    }
}
