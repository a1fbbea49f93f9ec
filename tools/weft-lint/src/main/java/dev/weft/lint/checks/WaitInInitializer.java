package dev.weft.lint.checks;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.weft.lint.code.Block;
import dev.weft.lint.code.Call;
import dev.weft.lint.code.Code;
import dev.weft.lint.code.Reach;
import dev.weft.lint.code.Role;
import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;

/** A static initialiser that waits for a child, which in turn waits for the class to be initialised. */
final class WaitInInitializer implements Check {
    @Override
    public void run(Code code, Reporter reporter) {
        for (TreePath type : code.classes()) {
            boolean hasChild = false;
            for (Tree member : ((ClassTree) type.getLeaf()).getMembers()) {
                var initializer = new TreePath(type, member);
                for (Call call : isStaticInitializer(code, initializer) ? code.callsIn(initializer) : List.<Call>of()) {
                    for (Call step : callsFrom(code, call)) {
                        if (waitsForOwnChild(code, step) || (hasChild && Jobs.isJoin(step))) {
                            reporter.warn(
                                    call.path(),
                                    "this static initialiser waits for a child, and the child for the class to be "
                                            + "initialised, so both hang; do this work on first use, or in main");
                        }
                        hasChild |= Role.of(step) == Role.CHILD;
                    }
                }
            }
        }
    }

    private static boolean isStaticInitializer(Code code, TreePath member) {
        Element field = member.getLeaf() instanceof VariableTree ? code.elementOf(member) : null;
        return field == null
                ? member.getLeaf() instanceof BlockTree block && block.isStatic()
                : field.getModifiers().contains(Modifier.STATIC);
    }

    /** The call itself, and those that the initialising thread makes during it. */
    private static List<Call> callsFrom(Code code, Call call) {
        return Reach.from(code, call.path(), block -> block.role().runsAsCaller(), other -> true).stream()
                .filter(step -> step.entry() == call
                        || step.entry().function().getLeaf() != call.function().getLeaf())
                .map(Reach.Step::call)
                .toList();
    }

    /** Whether a scope function launches in its block, or a flow is collected whose steps run as children. */
    private static boolean waitsForOwnChild(Code code, Call wait) {
        if (!wait.isWait() && !Role.of(wait).opensScope()) {
            return false;
        }
        if (Role.of(wait) == Role.AWAITED_CHILD) {
            return true;
        }
        for (Block block : code.blocksOf(wait)) {
            if (block.role().opensScope()
                    && Reach.from(code, block.function(), inner -> inner.role().runsAsCaller(), call -> true).stream()
                            .map(Reach.Step::call)
                            .anyMatch(call -> Role.of(call) == Role.CHILD && Jobs.isInEnclosingScope(code, call))) {
                return true;
            }
        }
        for (Call step = wait; step != null; step = step.receiver() == null ? null : code.callAt(step.receiver())) {
            if (Role.of(step) == Role.WORKERS) {
                return true;
            }
        }
        return false;
    }
}
