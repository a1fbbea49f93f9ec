package dev.weft.bench;

import java.io.IOException;
import java.util.List;
import java.util.function.DoubleConsumer;

/** A measurement that does not fit JMH. Each contender runs it in a fresh JVM, through a public constructor. */
public interface Probe {
    /** The rows that it fills. */
    List<Line> lines();

    default List<String> contenders() {
        return Contenders.USUAL;
    }

    /** The size of the heap, as {@code -Xmx} takes it. */
    default String heap() {
        return "1g";
    }

    /** Does what must come before the fresh JVM, and outside its time limit. */
    default void prepare() throws IOException, InterruptedException {}

    /** A command that is given the fresh JVM's command line to run; empty if there is none. */
    default List<String> launcher() {
        return List.of();
    }

    /** Turns options for the JVM that runs Weft into options for the fresh JVM, which is usually the same one. */
    default List<String> passOn(List<String> jvmOptions) {
        return jvmOptions;
    }

    /** Reports one figure for each of {@link #lines}, in their order. The JVM must then end by itself. */
    void run(String contender, boolean quick, DoubleConsumer report) throws Exception;
}
