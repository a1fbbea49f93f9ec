package dev.weft.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;

/** The memory table. Each of its figures comes from a {@link FootprintProbe} in a fresh JVM. */
record Footprint(List<Figures> contenders) {
    static final String NAME = "Memory";
    static final String TITLE = "1M coroutines in `delay`, 2 GB heap";

    private static final long TARGET_BYTES = 1100;

    /** A figure is empty if its probe failed. */
    record Figures(String contender, OptionalLong millisToFinish, OptionalLong bytesEach) {
        boolean ran() {
            return millisToFinish.isPresent() && bytesEach.isPresent();
        }

        List<String> cells() {
            boolean met = ran() && bytesEach.getAsLong() <= TARGET_BYTES;
            String target = Contenders.method(contender).equals(Row.WEFT)
                    ? "finishes, at most " + TARGET_BYTES + " bytes: " + (met ? "met" : "**missed**")
                    : "";
            return List.of(contender, format(millisToFinish), format(bytesEach), target);
        }

        private static String format(OptionalLong figure) {
            return figure.isPresent() ? String.format(Locale.ROOT, "%,d", figure.getAsLong()) : "failed";
        }
    }

    static Footprint measure(List<String> contenders) throws IOException, InterruptedException {
        var figures = new ArrayList<Figures>();
        for (String contender : contenders) {
            System.err.println(NAME + ": " + contender);
            figures.add(new Figures(
                    contender,
                    probe(contender, FootprintProbe.Figure.MILLIS_TO_FINISH),
                    probe(contender, FootprintProbe.Figure.BYTES_EACH)));
        }
        return new Footprint(figures);
    }

    boolean allRan() {
        return contenders.stream().allMatch(Figures::ran);
    }

    String render() {
        return Table.markdown(
                List.of(TITLE, "ms until all 1 s delays end", "Bytes each while suspended", "Target"),
                contenders.stream().map(Figures::cells).toList());
    }

    private static OptionalLong probe(String contender, FootprintProbe.Figure figure)
            throws IOException, InterruptedException {
        return ChildJvm.measure(contender, "2g", FootprintProbe.class, contender, figure.name());
    }
}
