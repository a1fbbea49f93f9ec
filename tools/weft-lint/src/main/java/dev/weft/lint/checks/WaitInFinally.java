package dev.weft.lint.checks;

import com.sun.source.tree.IfTree;
import com.sun.source.tree.TryTree;
import com.sun.source.util.TreePath;
import dev.weft.lint.code.Call;
import dev.weft.lint.code.Cancellation;
import dev.weft.lint.code.Code;
import dev.weft.lint.code.Paths;
import dev.weft.lint.code.Reach;
import dev.weft.lint.code.Weft;

/** Cleanup that waits, and so is skipped just when it is needed. */
final class WaitInFinally implements Check {
    @Override
    public void run(Code code, Reporter reporter) {
        for (TreePath statement : code.tries()) {
            var cleanup = ((TryTree) statement.getLeaf()).getFinallyBlock();
            if (cleanup == null) {
                continue;
            }
            for (Reach.Step wait : Reach.waits(code, new TreePath(statement, cleanup))) {
                if (!asksFirst(code, wait.entry()) && Cancellation.reaches(code, statement)) {
                    reporter.warn(
                            wait.entry().path(),
                            wait + " throws at once in a cancelled coroutine, so this cleanup stops there; "
                                    + "put it in nonCancellable(() -> ...)");
                }
            }
        }
    }

    /** Whether it is under {@code if (isActive())}, and so is meant to be skipped. */
    private static boolean asksFirst(Code code, Call wait) {
        for (TreePath path : Paths.upToFunction(wait.path())) {
            if (path.getLeaf() instanceof IfTree choice
                    && Paths.isWithin(wait.path(), choice.getThenStatement())
                    && code.callAt(new TreePath(path, choice.getCondition())) != null
                    && code.callsIn(new TreePath(path, choice.getCondition())).stream()
                            .anyMatch(call -> call.is(Weft.COROUTINES, "isActive"))) {
                return true;
            }
        }
        return false;
    }
}
