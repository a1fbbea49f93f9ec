package dev.weft.lint.checks;

import com.sun.source.tree.CatchTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TryTree;
import com.sun.source.util.TreePath;
import dev.weft.lint.code.Cancellation;
import dev.weft.lint.code.Catches;
import dev.weft.lint.code.Code;
import dev.weft.lint.code.Reach;
import java.util.ArrayList;
import java.util.List;

/** A {@code catch} that takes the {@code CancelledError} of a wait, and keeps it. */
final class SwallowedCancellation implements Check {
    @Override
    public void run(Code code, Reporter reporter) {
        for (TreePath statement : code.tries()) {
            TreePath clause = Catches.ofCancellation(code, statement);
            if (clause == null) {
                continue;
            }
            List<Reach.Step> waits = waitsIn(code, statement);
            if (!waits.isEmpty() && !Rethrows.in(code, clause) && Cancellation.reaches(code, statement)) {
                reporter.warn(
                        new TreePath(clause, ((CatchTree) clause.getLeaf()).getParameter()),
                        "this catch keeps the CancelledError from "
                                + waits.get(0).entry()
                                + ", so a cancelled coroutine does not stop there; catch Exception in its place, "
                                + "or throw the CancelledError again");
            }
        }
    }

    private static List<Reach.Step> waitsIn(Code code, TreePath statement) {
        var tree = (TryTree) statement.getLeaf();
        List<Reach.Step> waits = new ArrayList<>(Reach.waits(code, new TreePath(statement, tree.getBlock())));
        for (Tree resource : tree.getResources()) {
            waits.addAll(Reach.waits(code, new TreePath(statement, resource)));
        }
        return waits;
    }
}
