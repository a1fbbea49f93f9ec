package dev.weft.lint.checks;

import com.sun.source.tree.CaseTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.IfTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import dev.weft.lint.code.Block;
import dev.weft.lint.code.Call;
import dev.weft.lint.code.Code;
import dev.weft.lint.code.Paths;
import dev.weft.lint.code.Role;
import javax.lang.model.element.VariableElement;

/** Tells whether children are alive at the same time. */
final class ChildOverlap {
    private ChildOverlap() {}

    /** Whether the body runs several times at once, with one and the same variable. */
    static boolean withItself(Code code, Block child, VariableElement variable) {
        Call launch = child.call();
        if (child.role() != Role.CHILD) {
            return child.role() == Role.WORKERS
                    && !Parallelism.isOne(code, launch.arguments().get(0));
        }
        TreePath place = launch.path();
        while (true) {
            Tree loop = Paths.loopAround(place);
            if (loop != null) {
                while (place.getLeaf() != loop) {
                    place = place.getParentPath();
                }
                return repeatsWithoutWaiting(code, launch, place, variable);
            }
            TreePath function = Paths.functionOf(place);
            Block block = code.blockOf(function);
            if (block != null && block.role() == Role.REPEATED) {
                return repeatsWithoutWaiting(code, launch, function, variable);
            }
            if (block == null
                    || block.role() != Role.IN_PLACE
                    || !Paths.isWithin(function, block.call().path().getLeaf())) {
                return false;
            }
            place = block.call().path();
        }
    }

    private static boolean repeatsWithoutWaiting(Code code, Call launch, TreePath loop, VariableElement variable) {
        TreePath declaration = code.declarationOf(variable);
        return declaration != null
                && !Paths.isWithin(declaration, loop.getLeaf())
                && !Jobs.mayBeAwaited(code, launch, loop, call -> true);
    }

    /** Whether one function starts both, and the second before it has awaited the first. */
    static boolean between(Code code, Block one, Block other) {
        if (one.call() == other.call()) {
            return one.function().getLeaf() != other.function().getLeaf(); // the contenders of a race
        }
        Call first = one.call().isBefore(other.call()) ? one.call() : other.call();
        Call second = first == one.call() ? other.call() : one.call();
        return Role.of(first) == Role.CHILD
                && first.function().getLeaf() == second.function().getLeaf()
                && !areAlternatives(first, second)
                && !Jobs.mayBeAwaited(code, first, first.function(), call -> call.isBefore(second));
    }

    /** Whether the first is in a branch that the second is not in. */
    private static boolean areAlternatives(Call first, Call second) {
        for (TreePath path : Paths.upToFunction(first.path())) {
            Tree parent = path.getParentPath().getLeaf();
            if (Paths.isWithin(second.path(), path.getLeaf())) {
                return false;
            }
            if (parent instanceof IfTree
                    || parent instanceof ConditionalExpressionTree
                    || path.getLeaf() instanceof CaseTree) {
                return true;
            }
        }
        return false;
    }
}
