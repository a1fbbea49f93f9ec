package dev.weft.soak;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A broken promise. The first one ends the run. */
record Violation(
        String what, @Nullable Replayable round, @Nullable Throwable evidence) {
    private static final AtomicReference<@Nullable Violation> FIRST = new AtomicReference<>();

    static void report(Violation violation) {
        FIRST.compareAndSet(null, violation);
    }

    static void report(String what) {
        report(new Violation(what, null, null));
    }

    static @Nullable Violation first() {
        return FIRST.get();
    }

    /** All that is known about it, and how to run its round again. */
    String describe(Setup setup) {
        var text = new StringWriter();
        var out = new PrintWriter(text);
        out.println("VIOLATION: " + what);
        if (evidence != null) {
            evidence.printStackTrace(out);
        }
        if (round != null) {
            out.println("\n" + round.describe());
            out.println("Replay: ./soak " + setup.arguments() + " " + round.replayArguments());
        }
        return text.toString();
    }
}
