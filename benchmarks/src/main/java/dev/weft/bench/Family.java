package dev.weft.bench;

import java.util.Collection;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.VerboseMode;

/** One {@link Row} class: the rows that its parameters span, and who contends in them. */
record Family(String className, Row row, SortedSet<String> contenders) {

    /** Finds every benchmark class that JMH's annotation processor has seen, in the order of their names. */
    static List<Family> discover() {
        var silent = OutputFormatFactory.createFormatInstance(System.err, VerboseMode.SILENT);
        var methods = new TreeMap<String, SortedSet<String>>();
        for (var entry : BenchmarkList.defaultList().getAll(silent, List.of())) {
            methods.computeIfAbsent(entry.getUserClassQName(), _ -> new TreeSet<>())
                    .add(lastSegment(entry.getUsername()));
        }
        return methods.entrySet().stream()
                .map(entry -> of(load(entry.getKey()), entry.getValue()))
                .toList();
    }

    static Family of(Class<?> type, Collection<String> methods) {
        Row row = type.getAnnotation(Row.class);
        if (row == null) {
            throw new IllegalArgumentException(type.getName() + " has benchmarks but no title: annotate it with @Row");
        }
        var contenders = new TreeSet<>(Contenders.COLUMN_ORDER);
        contenders.addAll(methods);
        if (contenders.contains(Row.WEFT) && !row.needsFlag()) {
            contenders.add(Row.UNTUNED);
        }
        for (Row.Goal goal : row.goals()) {
            var named =
                    Stream.concat(Stream.of(goal.of()), Stream.of(goal.peers())).toList();
            if (goal.peers().length == 0 || !contenders.containsAll(named)) {
                throw new IllegalArgumentException("A goal of %s compares %s: name two or more of %s"
                        .formatted(type.getName(), named, contenders));
            }
        }
        return new Family(type.getName().replace('$', '.'), row, contenders);
    }

    /** The class name without its package. */
    String name() {
        return className.replaceFirst("^([a-z]\\w*\\.)+", "");
    }

    private static String lastSegment(String name) {
        return name.substring(name.lastIndexOf('.') + 1);
    }

    /** JMH writes a nested class as {@code Outer.Inner}; the class loader wants {@code Outer$Inner}. */
    private static Class<?> load(String sourceName) {
        String binaryName = sourceName.replaceAll("(?<=[A-Z]\\w{0,99})\\.", "\\$");
        try {
            return Class.forName(binaryName, false, Family.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException("JMH lists " + sourceName + ", which is gone: run mvn clean", e);
        }
    }
}
