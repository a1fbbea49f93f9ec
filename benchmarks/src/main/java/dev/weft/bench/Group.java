package dev.weft.bench;

/** The parts of the table, in their order. */
public enum Group {
    PROGRAMS("Whole programs"),
    RUNTIME("Runtime"),
    CHANNELS("Channels"),
    LOCKS("Locks"),
    FLOWS("Flows"),
    SKIPPED("Left out of the mean, as Weft skips the work"),
    SERVICE("Leaks in the reference service"),
    REMOTE("Kafka"),
    SCALE("Cost per coroutine"),
    RESOURCES("Memory and idling"),
    TIMEOUTS("Timeouts and shutdowns"),
    REACTOR("Reactor"),
    PUBLISHERS("Publishers"),
    SWING("Swing"),
    VIRTUAL_TIME("Virtual time"),
    TOOLS("Tools");

    final String title;

    Group(String title) {
        this.title = title;
    }

    boolean countsInMean() {
        return this == RUNTIME || this == CHANNELS || this == LOCKS || this == FLOWS;
    }
}
