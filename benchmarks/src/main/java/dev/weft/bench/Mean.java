package dev.weft.bench;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A set of rows whose ratios to one peer are summed up, and held to a goal together. */
enum Mean {
    PROGRAMS("Sockets, servers and the service together", Row.THREADS, 1.3, Group.PROGRAMS),
    SMALL_ROWS("Runtime, channels, locks and flows together", Row.KOTLINX, 1.5, Group.RUNTIME);

    final String title;
    final String peer;
    final double goal;

    /** The mean stands above this group. */
    private final Group firstGroup;

    Mean(String title, String peer, double goal, Group firstGroup) {
        this.title = title;
        this.peer = peer;
        this.goal = goal;
        this.firstGroup = firstGroup;
    }

    /** The means that belong between the rows of two groups. There is no group above the first row. */
    static List<Mean> between(@Nullable Group above, Group below) {
        return Stream.of(values())
                .filter(mean -> (above == null || above.compareTo(mean.firstGroup) < 0)
                        && mean.firstGroup.compareTo(below) <= 0)
                .toList();
    }

    boolean covers(Line line) {
        return switch (this) {
            case PROGRAMS -> line.targets().contains(new Target.InMean());
            case SMALL_ROWS -> line.group().countsInMean() && line.unit().hasRatios();
        };
    }

    Summary of(List<Result> results) {
        return new Summary(results.stream()
                .filter(result -> covers(result.line()))
                .flatMapToDouble(result -> result.ratio(Row.WEFT, peer).stream())
                .sorted()
                .boxed()
                .toList());
    }
}
