package dev.weft.bench;

/** What became of one contender in one row. */
sealed interface Cell {
    record Figure(double value) implements Cell {}

    enum Failure implements Cell {
        FAILED,
        HUNG
    }
}
