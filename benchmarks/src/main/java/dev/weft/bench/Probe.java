package dev.weft.bench;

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

    /** Reports one figure for each of {@link #lines}, in their order. The JVM must then end by itself. */
    void run(String contender, boolean quick, DoubleConsumer report) throws Exception;
}
