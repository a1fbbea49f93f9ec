package dev.weft.internal.diagnostics;

import static java.util.stream.Collectors.joining;

import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes a dump as JSON. The tree is a flat list with depths, because parsers refuse deep nesting. The text is plain
 * ASCII with no {@code <}, {@code >} or {@code &}, so it can stand in a page as it is.
 */
final class JsonForm {
    private JsonForm() {}

    static String of(Dump dump) {
        return "{\n\"jobs\": " + dump.jobs()
                + ",\n\"deadlocks\": " + lines(dump.deadlocked(), cycle -> lines(cycle, job -> group(job, "")))
                + ",\n\"cancelled\": " + lines(dump.cancelled(), group -> group(group, ""))
                + ",\n\"largestGroups\": " + lines(dump.largest(), group -> group(group, ""))
                + ",\n\"tree\": " + lines(dump.lines(), JsonForm::line)
                + ",\n\"unlisted\": " + dump.unlisted()
                + "\n}";
    }

    private static <T> String lines(List<T> items, Function<T, String> write) {
        return items.isEmpty() ? "[]" : items.stream().map(write).collect(joining(",\n  ", "[\n  ", "\n]"));
    }

    private static String line(Dump.Line line) {
        return group(line.group(), "\"depth\": " + line.depth() + ", \"unlisted\": " + line.group().unlisted + ", ");
    }

    private static String group(Group group, String place) {
        return "{" + place
                + "\"count\": " + group.count
                + ", \"id\": " + group.id
                + ", \"name\": " + quote(group.name)
                + ", \"state\": " + quote(group.state.name())
                + ", \"dispatcher\": " + quote(group.dispatcher)
                + ", \"activity\": " + quote(group.activity.summary())
                + ", \"reason\": " + quote(group.reason)
                + ", \"youngestMillis\": " + group.youngest.toMillis()
                + ", \"oldestMillis\": " + group.oldest.toMillis()
                + ", \"stack\": "
                + group.activity.stack().frames().stream()
                        .map(frame -> quote(frame.toString()))
                        .collect(joining(", ", "[", "]"))
                + "}";
    }

    private static String quote(@Nullable String text) {
        if (text == null) {
            return "null";
        }
        var quoted = new StringBuilder("\"");
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            if (next < ' ' || next > '~' || "\"\\<>&".indexOf(next) >= 0) {
                quoted.append("\\u").append(HexFormat.of().toHexDigits(next));
            } else {
                quoted.append(next);
            }
        }
        return quoted.append('"').toString();
    }
}
