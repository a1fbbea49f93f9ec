package dev.weft.bench;

import dev.weft.flow.Flow;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;

/**
 * The check that a buffered flow needs bounded memory, however long it is.
 *
 * @param millis how long it took, or nothing if it failed
 */
record SmallHeap(OptionalLong millis) {
    static final String NAME = "SmallHeap";
    static final String TITLE = "100M elements through a buffered chain, 64 MB heap";

    private static final int COUNT = 100_000_000;

    static SmallHeap measure() throws IOException, InterruptedException {
        System.err.println(NAME + ": " + Row.WEFT);
        return new SmallHeap(ChildJvm.measure(Row.WEFT, "64m", SmallHeap.class));
    }

    String render() {
        List<String> cells = millis.isPresent()
                ? List.of(Row.WEFT, String.format(Locale.ROOT, "%,d", millis.getAsLong()), "all arrive: met")
                : List.of(Row.WEFT, "failed", "all arrive: **missed**");
        return Table.markdown(List.of(TITLE, "ms", "Target"), List.of(cells));
    }

    /** Runs in the child JVM, and prints the milliseconds. */
    static void main() {
        long start = System.nanoTime();
        long arrived = Placement.DEFAULT.weft(
                () -> Flow.range(0, COUNT).map(n -> (long) n).buffer().fold(0L, SmallHeap::next));
        if (arrived != COUNT) {
            throw new IllegalStateException("Only " + arrived + " of " + COUNT + " elements arrived");
        }
        System.out.println(Duration.ofNanos(System.nanoTime() - start).toMillis());
    }

    private static long next(long expected, long element) {
        if (element != expected) {
            throw new IllegalStateException(element + " arrived in place of " + expected);
        }
        return expected + 1;
    }
}
