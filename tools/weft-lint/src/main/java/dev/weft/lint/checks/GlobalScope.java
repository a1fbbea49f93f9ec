package dev.weft.lint.checks;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.util.TreePath;
import dev.weft.lint.code.Call;
import dev.weft.lint.code.Code;
import dev.weft.lint.code.Paths;
import dev.weft.lint.code.Weft;

/** A use of the global scope. Suppressing the warning is the way to opt in. */
final class GlobalScope implements Check {
    @Override
    public void run(Code code, Reporter reporter) {
        for (Call call : code.calls()) {
            if (call.is(Weft.SCOPE, "global") && !isOnlyCompared(code, call)) {
                reporter.warn(
                        call.path(),
                        "nothing waits for a coroutine of the global scope, cancels it or sees its failure; launch in "
                                + "a scope that you close, or add @SuppressWarnings(\"GlobalScope\") if the work "
                                + "should last as long as the process");
            }
        }
    }

    private static boolean isOnlyCompared(Code code, Call global) {
        TreePath consumer = Paths.consumerOf(global.path());
        Call call = code.callAt(consumer.getLeaf() instanceof MemberSelectTree ? consumer.getParentPath() : consumer);
        return call == null
                ? consumer.getLeaf() instanceof BinaryTree
                : call.name().equals("equals");
    }
}
