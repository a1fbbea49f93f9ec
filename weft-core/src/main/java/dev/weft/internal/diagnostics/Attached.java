package dev.weft.internal.diagnostics;

import dev.weft.internal.kernel.job.Roots;

/**
 * What the agent of {@code weft-dump} calls, by reflection. One version of that tool must work on every later version of
 * Weft, so this class keeps its name and its methods.
 */
public final class Attached {
    private Attached() {}

    /** Tells which copy of Weft is in use, where several class loaders have one. */
    public static int roots() {
        return Roots.all().size();
    }

    /** A dump of everything, as {@code text}, {@code json} or {@code html}. The text begins with the findings at any size. */
    public static String dump(String form) {
        Dump dump = Dump.all();
        return switch (form) {
            case "json" -> dump.toJson();
            case "html" -> dump.toHtml();
            default -> TextForm.report(dump);
        };
    }
}
