package dev.weft.lint.checks;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.weft.lint.code.Call;
import dev.weft.lint.code.Code;
import dev.weft.lint.code.Paths;
import dev.weft.lint.code.Reach;
import dev.weft.lint.code.Weft;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import javax.lang.model.element.Element;
import org.jspecify.annotations.Nullable;

/** Questions about a call that starts a child. */
final class Jobs {
    private static final Set<String> JOINS = Set.of(
            "join", "cancelAndJoin", "await", "awaitAll", "joinAll", "select", "selectUnbiased", "get", "shutdown");

    private Jobs() {}

    /** The scope that the call names, or null if the child goes to the scope around the call. */
    static @Nullable TreePath scopeOf(Code code, Call launch) {
        if (launch.owner().equals(Weft.SCOPE)) {
            Call maker = launch.receiver() == null ? null : code.callAt(launch.receiver());
            return maker != null && maker.is(Weft.COROUTINES, "currentScope") ? null : launch.receiver();
        }
        return launch.arguments().stream()
                .filter(argument -> code.hasType(argument, Weft.SCOPE))
                .findFirst()
                .orElse(null);
    }

    /** Whether the scope around the call is the child's parent, and so waits for it. */
    static boolean isInEnclosingScope(Code code, Call launch) {
        return scopeOf(code, launch) == null && !launch.is(Weft.COROUTINES, "future");
    }

    /** Whether the call waits for a job or a future. */
    static boolean isJoin(Call call) {
        String owner = call.owner();
        return JOINS.contains(call.name())
                && (owner.startsWith("dev.weft.") || owner.matches("java\\.util\\.concurrent\\.\\w*Future"));
    }

    /**
     * Whether the child may be awaited within that part of the code.
     *
     * @param counts which of the calls there come in question
     */
    static boolean mayBeAwaited(Code code, Call launch, TreePath part, Predicate<Call> counts) {
        TreePath consumer = Paths.consumerOf(launch.path());
        Tree tree = consumer.getLeaf();
        if (tree instanceof ExpressionStatementTree
                || (tree instanceof ReturnTree
                        && launch.function().getLeaf() == Paths.functionOf(part).getLeaf())) {
            return false;
        }
        List<Call> later = Reach.from(code, part, block -> block.role().runsAsCaller(), call -> true).stream()
                .filter(step -> counts.test(step.entry()) && launch.isBefore(step.entry()))
                .map(Reach.Step::call)
                .toList();
        if (tree instanceof MemberSelectTree || tree instanceof EnhancedForLoopTree) {
            return later.stream().anyMatch(call -> call.isWait() || isJoin(call));
        }
        Element variable = tree instanceof AssignmentTree assignment
                ? code.variableOf(new TreePath(consumer, assignment.getVariable()))
                : tree instanceof VariableTree ? code.elementOf(consumer) : null;
        if (variable == null) { // it has gone into a collection, or to a method
            return later.stream().anyMatch(Jobs::isJoin);
        }
        for (Call call : later) {
            if (code.variableOf(call.receiver()) == variable && (call.isWait() || isJoin(call))) {
                return true;
            }
        }
        boolean handedOn = later.stream()
                .flatMap(call -> call.arguments().stream())
                .anyMatch(argument -> code.variableOf(argument) == variable);
        return handedOn && later.stream().anyMatch(call -> call.isWait() || isJoin(call));
    }
}
