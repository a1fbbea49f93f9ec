package dev.weft.internal.diagnostics;

import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.util.List;

/** Writes a dump for a terminal or a log. */
final class TextForm {
    /** Deeper jobs are not indented further, or the text of a chain would grow with the square of its length. */
    private static final int MAX_INDENT = 32;

    private static final int MAX_FINDINGS = 10;
    private static final int MAX_FRAMES = 32;

    /** A job with children is seldom the one to look at. */
    private static final int MAX_FRAMES_OF_PARENT = 6;

    private final StringBuilder out = new StringBuilder();
    private final boolean isReport;

    private TextForm(boolean isReport) {
        this.isReport = isReport;
    }

    /** The tree with whole stacks, and then the deadlocks. */
    static String plain(Dump dump) {
        var text = new TextForm(false);
        text.tree(dump);
        dump.deadlocked().forEach(cycle -> text.deadlock(cycle, cycle.size()));
        return text.finish();
    }

    /** The findings, and then the tree with ages. */
    static String report(Dump dump) {
        var text = new TextForm(true);
        text.findings(dump);
        text.tree(dump);
        return text.finish();
    }

    private String finish() {
        return out.isEmpty() ? "No coroutines" : out.toString().stripTrailing();
    }

    private void findings(Dump dump) {
        for (List<Group> cycle : first(dump.deadlocked())) {
            deadlock(cycle, MAX_FINDINGS);
            first(cycle).forEach(job -> job(job, 1));
        }
        more(dump.deadlocked().size() - MAX_FINDINGS, "", "deadlocks");
        if (!dump.cancelled().isEmpty()) {
            out.append("Cancelled, and not ended:\n");
            first(dump.cancelled()).forEach(group -> job(group, 1));
            more(dump.cancelled().size() - MAX_FINDINGS, "  ", "groups");
        }
        if (!dump.largest().isEmpty()) {
            out.append("Largest groups:\n");
            for (Group group : dump.largest()) {
                out.append("  %s like %s, %s".formatted(group.count, group.label(), group.activity.summary()));
                group.activity.stack().frames().stream()
                        .filter(frame -> !frame.getClassName().matches("(java|jdk|sun|dev\\.weft)\\..*"))
                        .findFirst()
                        .ifPresent(frame -> out.append(", at ").append(frame));
                out.append('\n');
            }
        }
        out.append(out.isEmpty() ? "" : "\n");
    }

    private static <T> List<T> first(List<T> findings) {
        return findings.subList(0, Math.min(findings.size(), MAX_FINDINGS));
    }

    private void deadlock(List<Group> cycle, int limit) {
        out.append(cycle.stream().limit(limit).map(Group::label).collect(joining(" -> ", "Deadlock: ", " -> ")));
        if (cycle.size() > limit) {
            out.append(cycle.size() - limit).append(" more -> ");
        }
        out.append(cycle.getFirst().label()).append('\n');
    }

    private void tree(Dump dump) {
        dump.lines().forEach(line -> job(line.group(), line.depth()));
        more(dump.unlisted(), "", "jobs of other kinds");
    }

    private void job(Group group, int depth) {
        String indent = "  ".repeat(Math.min(depth, MAX_INDENT));
        out.append(indent)
                .append(depth > MAX_INDENT ? "[depth " + depth + "] " : "")
                .append(group.count > 1 ? group.count + " like " : "")
                .append(group.label() + " (" + group.state + ")")
                .append(group.dispatcher == null ? "" : " on " + group.dispatcher)
                .append(", " + group.activity.summary())
                .append(group.reason == null ? "" : ", stopped because " + group.reason)
                .append(isReport ? ", " + age(group) + " old\n" : "\n");
        List<StackTraceElement> frames = group.activity.stack().frames();
        int limit = !isReport ? frames.size() : group.children.isEmpty() ? MAX_FRAMES : MAX_FRAMES_OF_PARENT;
        frames.stream().limit(limit).forEach(frame -> out.append(indent + "    at " + frame + "\n"));
        more(frames.size() - limit, indent + "    ", "frames");
        more(group.unlisted, indent + "  ", "jobs of other kinds");
    }

    private void more(long count, String indent, String things) {
        if (count > 0) {
            out.append(indent + "... and " + count + " more " + things + "\n");
        }
    }

    private static String age(Group group) {
        String youngest = format(group.youngest);
        String oldest = format(group.oldest);
        return youngest.equals(oldest) ? oldest : youngest + " to " + oldest;
    }

    private static String format(Duration age) {
        if (age.toSeconds() < 10) {
            return age.toSeconds() + "." + age.toMillisPart() / 100 + " s";
        }
        if (age.toMinutes() < 2) {
            return age.toSeconds() + " s";
        }
        return age.toHours() < 2
                ? age.toMinutes() + " min"
                : age.toDays() < 2 ? age.toHours() + " h" : age.toDays() + " days";
    }
}
