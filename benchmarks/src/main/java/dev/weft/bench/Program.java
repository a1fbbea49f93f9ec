package dev.weft.bench;

import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/** A whole program: a {@link Probe} that is also a main class, so that it can be run and profiled on its own. */
public interface Program extends Probe {
    /** Warms up, measures for about {@code time}, and reports a figure for each line. A cold program runs once. */
    void measure(String contender, Duration time, DoubleConsumer report) throws Exception;

    /** The time that {@link #measure} gets, unless the command line names one. */
    default Duration time(boolean quick) {
        return Duration.ofMillis(quick ? 700 : 2000);
    }

    @Override
    default void run(String contender, boolean quick, DoubleConsumer report) throws Exception {
        measure(contender, time(quick), report);
    }

    /** Takes the contender and perhaps the seconds to measure. Prints all figures on one line. */
    default void main(String[] args) throws Exception {
        if (args.length == 0
                || args.length > 2
                || !contenders().contains(args[0])
                || (args.length == 2 && !args[1].matches("[1-9]\\d{0,3}"))) {
            System.err.println("Arguments: " + String.join("|", contenders()) + " [SECONDS]");
            System.exit(2);
        }
        var figures = new ArrayList<Double>();
        measure(args[0], args.length == 2 ? Duration.ofSeconds(Long.parseLong(args[1])) : time(false), figures::add);
        Contenders.checkScheduler(args[0]);
        List<Line> lines = lines();
        System.out.println(IntStream.range(0, lines.size())
                .mapToObj(i -> describe(lines.get(i), figures.get(i)))
                .collect(joining("\t", getClass().getSimpleName() + "\t" + args[0] + "\t", "")));
    }

    private static String describe(Line line, double figure) {
        String measure = line.title().substring(line.title().lastIndexOf(": ") + 2);
        return measure + " " + new Cell.Figure(figure).encoded() + " "
                + line.unit().label.replace('µ', 'u');
    }
}
