package dev.weft.bench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Draws Weft's ratios to its peers as an SVG bar chart, on a logarithmic scale around 1. */
final class Chart {
    private static final int WIDTH = 880;
    private static final int MARGIN = 20;
    private static final int TOP = 100;
    private static final int PITCH = 19;
    private static final int BAR = 12;
    private static final int TIP = 8;

    /** Where a ratio of 1 lies, and how far from there the scale ends, at {@link #LIMIT} and its inverse. */
    private static final int AXIS = 630;

    private static final int REACH = 220;
    private static final double LIMIT = 20;
    private static final List<Double> TICKS = List.of(0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0);

    /** The chart has a background of its own, so it is legible even where the page's scheme is not the viewer's. */
    private static final String FRAME = """
            <svg xmlns="http://www.w3.org/2000/svg" width="%1$d" height="%2$d" viewBox="0 0 %1$d %2$d" role="img"
                 font-family="Helvetica, Arial, sans-serif" font-size="13">
            <title>Weft beside plain virtual threads and kotlinx.coroutines</title>
            <style>
            @media (prefers-color-scheme: dark) {
              svg > rect { fill: #0d1117 } svg > text { fill: #e6edf3 } svg > line { stroke: #6e7681 }
            }
            </style>
            <rect width="%1$d" height="%2$d" rx="8" fill="#ffffff"/>
            %3$s%4$s</svg>
            """;

    private final StringBuilder marks = new StringBuilder();
    private int y = TOP;

    private Chart() {}

    /** Draws whole programs beside plain virtual threads, other rows beside kotlinx, and the complete means. */
    static String draw(Table table, String caption) {
        var chart = new Chart();
        chart.text(MARGIN, 32, "font-size=\"18\" font-weight=\"bold\"", "Weft beside its peers");
        chart.text(MARGIN, 52, "font-size=\"11\"", caption);
        chart.text(AXIS - 12, TOP - 24, "text-anchor=\"end\"", "The peer is better");
        chart.text(AXIS + 12, TOP - 24, "", "Weft is better");
        Group group = null;
        for (Result result : table.results()) {
            Line line = result.line();
            var bars = bars(result);
            if (!bars.isEmpty() && line.group() != group) {
                Mean.between(group, line.group()).forEach(mean -> chart.mean(mean, table));
                group = line.group();
                chart.heading(group.title + beside(group == Group.PROGRAMS ? Row.THREADS : Row.KOTLINX));
            }
            bars.forEach(chart::bar);
        }
        return chart.finish();
    }

    private static Map<String, Double> bars(Result result) {
        Line line = result.line();
        var bars = new LinkedHashMap<String, Double>();
        if (line.isHeadline()) {
            result.ratio(Row.WEFT, Row.THREADS).ifPresent(ratio -> bars.put(line.title(), ratio));
            result.ratio(Row.UNTUNED, Row.THREADS).ifPresent(ratio -> bars.put("… without the flag", ratio));
        } else if (line.group() != Group.PROGRAMS) {
            result.ratio(Row.WEFT, Row.KOTLINX).ifPresent(ratio -> bars.put(line.title(), ratio));
        }
        return bars;
    }

    private static String beside(String peer) {
        return peer.equals(Row.THREADS) ? ", beside plain virtual threads" : ", beside kotlinx.coroutines";
    }

    private void mean(Mean mean, Table table) {
        var averages = table.completeAverages(mean);
        if (!averages.isEmpty()) {
            heading(mean.title + beside(mean.peer));
            averages.forEach(this::bar);
        }
    }

    private void heading(String title) {
        y += PITCH + 6;
        text(MARGIN, y, "font-weight=\"bold\"", title);
    }

    /** A bar that leaves the scale ends in a tip. Its figure stands across the axis, where there is always room. */
    private void bar(String title, double ratio) {
        y += PITCH;
        boolean wins = ratio >= 1;
        int side = wins ? 1 : -1;
        int end = x(ratio);
        int tip = ratio > LIMIT || ratio < 1 / LIMIT ? end + side * TIP : end;
        int top = y - BAR + 2;
        text(MARGIN + 12, y, "", title);
        marks.append(format(
                "<path d=\"M%d %d H%d L%d %d L%d %d H%d Z\" fill=\"%s\"/>\n",
                AXIS, top, end, tip, top + BAR / 2, end, top + BAR, AXIS, wins ? "#2f81f7" : "#e0762b"));
        text(AXIS - side * 6, y, wins ? "text-anchor=\"end\"" : "", Unit.formatRatio(ratio));
    }

    private String finish() {
        var grid = new StringBuilder();
        for (double tick : TICKS) {
            grid.append(format(
                    "<line x1=\"%1$d\" x2=\"%1$d\" y1=\"%2$d\" y2=\"%3$d\" stroke=\"%4$s\" stroke-width=\"%5$s\"/>\n",
                    x(tick), TOP + 2, y + 10, tick == 1 ? "#59636e" : "#d1d9e0", tick == 1 ? "1.5" : "0.5"));
            for (int baseline : List.of(TOP - 4, y + 24)) {
                text(x(tick), baseline, "font-size=\"11\" text-anchor=\"middle\"", Unit.plain(tick) + "x");
            }
        }
        return format(FRAME, WIDTH, y + 24 + MARGIN, grid, marks);
    }

    private static int x(double ratio) {
        return AXIS + (int) Math.round(REACH * Math.clamp(Math.log(ratio) / Math.log(LIMIT), -1, 1));
    }

    private void text(int x, int baseline, String attributes, String markdown) {
        String content = markdown.replace("`", "").replace("&", "&amp;").replace("<", "&lt;");
        marks.append(
                format("<text x=\"%d\" y=\"%d\" fill=\"#1f2328\" %s>%s</text>\n", x, baseline, attributes, content));
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static String format(String template, Object... values) {
        return String.format(Locale.ROOT, template, values);
    }
}
