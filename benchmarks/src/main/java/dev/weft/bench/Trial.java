package dev.weft.bench;

import java.io.IOException;
import java.util.List;

/** One contender's turn in a JVM of its own, which fills its cell in each of some lines. */
interface Trial {
    /** The class that holds the work. */
    String name();

    String contender();

    List<Line> lines();

    /** Returns a cell for each line, whatever becomes of the JVM. */
    List<Cell> run(Options options) throws IOException, InterruptedException;
}
