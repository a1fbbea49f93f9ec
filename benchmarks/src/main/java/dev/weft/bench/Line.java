package dev.weft.bench;

import java.util.List;

/** A row of the table, without its figures. The title identifies it. */
public record Line(Group group, String title, Unit unit, List<Target> targets) {
    public Line(Group group, String title, Unit unit, Target... targets) {
        this(group, title, unit, List.of(targets));
    }

    /** The rows of a whole program that are held to a ratio. They lead the chart and the README. */
    boolean isHeadline() {
        return group == Group.PROGRAMS && targets.stream().anyMatch(Target.Beats.class::isInstance);
    }
}
