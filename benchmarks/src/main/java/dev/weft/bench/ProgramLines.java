package dev.weft.bench;

import java.util.ArrayList;
import java.util.List;

/** The rows of the whole programs, and their targets. */
public final class ProgramLines {
    private ProgramLines() {}

    /** Wall time and processor time for each answer, and the 99th percentile. The first counts in the mean. */
    public static List<Line> ofSockets(String title) {
        var targets = new ArrayList<>(asGoodAsThreads(1));
        targets.add(new Target.InMean());
        return ofRequests(title, targets, List.of());
    }

    /** The same three rows, with other targets for the first two. */
    public static List<Line> ofRequests(String title, List<Target> ofWall, List<Target> ofProcessor) {
        return List.of(
                wall(title, Unit.MICROS, ofWall),
                new Line(Group.PROGRAMS, title + ": processor time", Unit.MICROS, ofProcessor),
                new Line(Group.PROGRAMS, title + ": 99th percentile", Unit.MILLIS));
    }

    /** Wall time, which has the targets, and processor time. */
    public static List<Line> ofWork(String title, Unit unit, List<Target> targets) {
        return List.of(wall(title, unit, targets), new Line(Group.PROGRAMS, title + ": processor time", unit));
    }

    /** Asks for this ratio to plain virtual threads, with the flag and without. */
    public static List<Target> asGoodAsThreads(double times) {
        return Contenders.SCHEDULERS.stream()
                .<Target>map(scheduler -> new Target.Beats(scheduler, times, List.of(Row.THREADS)))
                .toList();
    }

    /** The flag may never make a whole program slower. */
    private static Line wall(String title, Unit unit, List<Target> targets) {
        var all = new ArrayList<>(targets);
        all.add(new Target.Beats(Row.WEFT, 1, List.of(Row.UNTUNED)));
        return new Line(Group.PROGRAMS, title + ": wall time", unit, List.copyOf(all));
    }
}
