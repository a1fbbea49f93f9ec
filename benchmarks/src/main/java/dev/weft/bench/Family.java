package dev.weft.bench;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.VerboseMode;

/** One {@link Row} class: the rows that its parameters span, and who contends in them. */
record Family(String className, Row row, SortedSet<String> contenders, Map<String, Collection<String>> params) {

    /** Finds every benchmark class that JMH's annotation processor has seen, in the order of their names. */
    static List<Family> discover() {
        var silent = OutputFormatFactory.createFormatInstance(System.err, VerboseMode.SILENT);
        var methods = new TreeMap<String, SortedSet<String>>();
        var params = new TreeMap<String, Map<String, Collection<String>>>();
        for (var entry : BenchmarkList.defaultList().getAll(silent, List.of())) {
            methods.computeIfAbsent(entry.getUserClassQName(), _ -> new TreeSet<>())
                    .add(lastSegment(entry.getUsername()));
            var declared = params.computeIfAbsent(entry.getUserClassQName(), _ -> new TreeMap<>());
            entry.getParams().orElse(Map.of()).forEach((name, values) -> declared.put(name, List.of(values)));
        }
        return methods.entrySet().stream()
                .map(entry -> of(load(entry.getKey()), entry.getValue(), params.getOrDefault(entry.getKey(), Map.of())))
                .toList();
    }

    static Family of(Class<?> type, Collection<String> methods, Map<String, Collection<String>> params) {
        Row row = type.getAnnotation(Row.class);
        if (row == null) {
            throw new IllegalArgumentException(type.getName() + " has benchmarks but no title: annotate it with @Row");
        }
        var contenders = new TreeSet<>(Contenders.COLUMN_ORDER);
        contenders.addAll(methods);
        if (contenders.contains(Row.WEFT) && !row.needsFlag()) {
            contenders.add(Row.UNTUNED);
        }
        List<String> peers = List.of(row.peers());
        if (row.goal() > 0 && (peers.isEmpty() || !contenders.containsAll(peers))) {
            throw new IllegalArgumentException("The goal of %s has the peers %s: name one or more of %s"
                    .formatted(type.getName(), peers, contenders));
        }
        return new Family(type.getName().replace('$', '.'), row, contenders, params);
    }

    /** The trials, row by row. {@code choose} gets each parameter's name and values, and may replace those. */
    List<Trial> trials(BiFunction<String, Collection<String>, Collection<String>> choose) {
        List<Map<String, String>> rows = List.of(Map.of());
        for (var param : params.entrySet()) {
            rows = rows.stream()
                    .flatMap(others -> choose.apply(param.getKey(), param.getValue()).stream()
                            .map(value -> with(others, param.getKey(), value)))
                    .toList();
        }
        record Measurement(Map<String, String> values, String contender) {}
        var filled = new LinkedHashMap<Measurement, List<Map<String, String>>>();
        for (var values : rows) {
            for (String contender : contenders) {
                var relevant = Contenders.ignoresPlacement(contender) ? with(values, Placement.PARAM, "") : values;
                filled.computeIfAbsent(new Measurement(relevant, contender), _ -> new ArrayList<>())
                        .add(values);
            }
        }
        return filled.entrySet().stream()
                .<Trial>map(entry ->
                        new JmhTrial(this, entry.getValue(), entry.getKey().contender()))
                .toList();
    }

    private static Map<String, String> with(Map<String, String> others, String name, String value) {
        var values = new TreeMap<>(others);
        values.put(name, value);
        return values;
    }

    Line line(Map<String, String> values) {
        boolean skipsWork =
                Stream.of(row.skipsWorkOn()).anyMatch(on -> on.name().equals(values.get(Placement.PARAM)));
        return new Line(skipsWork ? Group.SKIPPED : row.group(), title(values), row.unit(), targets(values));
    }

    private String title(Map<String, String> values) {
        var title = new StringBuilder(row.title());
        values.forEach((name, value) -> title.append(", " + name + "=" + value));
        return title.toString();
    }

    private List<Target> targets(Map<String, String> values) {
        var targets = new ArrayList<Target>();
        if (row.goal() > 0) {
            targets.add(new Target.Beats(Row.WEFT, row.goal(), List.of(row.peers())));
        }
        if (row.limit() > 0) {
            targets.add(new Target.AtMost(row.limit(), List.of(Row.WEFT)));
        }
        for (String smaller : params.getOrDefault(row.size(), List.of())) {
            if ((smaller + "0").equals(values.get(row.size()))) {
                targets.add(new Target.Scales(title(with(values, row.size(), smaller))));
            }
        }
        return targets;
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
