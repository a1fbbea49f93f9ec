package dev.weft.lint.checks;

import com.sun.source.util.TreePath;
import dev.weft.lint.code.Code;
import java.util.List;

/** Looks for one mistake. A false warning costs more than a missed one, so a check that cannot tell stays silent. */
public interface Check {
    /** Takes the warnings of a check. */
    interface Reporter {
        /** Warns at that place. The message says what will go wrong and, after a semicolon, how to mend it. */
        void warn(TreePath where, String message);
    }

    /** Every check. */
    static List<Check> all() {
        return List.of(
                new UnusedResult(),
                new SwallowedCancellation(),
                new WaitInFinally(),
                new GlobalScope(),
                new EndlessTerminal(),
                new EmitElsewhere(),
                new ResourceOutlived(),
                new SharedMutation(),
                new LockWithoutFinally(),
                new BlockingInVirtualTime(),
                new WaitInInitializer());
    }

    /** Reports each instance of the mistake in that code. */
    void run(Code code, Reporter reporter);

    /** The name in messages and in {@code @SuppressWarnings}. */
    default String name() {
        return getClass().getSimpleName();
    }
}
