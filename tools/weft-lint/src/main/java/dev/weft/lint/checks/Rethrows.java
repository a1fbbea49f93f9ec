package dev.weft.lint.checks;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BindingPatternTree;
import com.sun.source.tree.CatchTree;
import com.sun.source.tree.IfTree;
import com.sun.source.tree.InstanceOfTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.SwitchExpressionTree;
import com.sun.source.tree.SwitchTree;
import com.sun.source.tree.ThrowTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.weft.lint.code.Call;
import dev.weft.lint.code.Catches;
import dev.weft.lint.code.Code;
import dev.weft.lint.code.Paths;
import dev.weft.lint.code.Weft;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import javax.lang.model.element.Element;
import org.jspecify.annotations.Nullable;

/** Tells whether a {@code catch} may pass a cancellation on. */
final class Rethrows {
    private final Code code;
    private final Set<Element> followed = new HashSet<>();

    private Rethrows(Code code) {
        this.code = code;
    }

    /** Whether the clause throws what it has caught, now or later, or asks whether it has been cancelled. */
    static boolean in(Code code, TreePath clause) {
        for (Call call : code.callsIn(clause)) {
            if (call.is(Weft.COROUTINES, Set.of("ensureActive", "isActive"))) {
                return true;
            }
        }
        var caught = new TreePath(clause, ((CatchTree) clause.getLeaf()).getParameter());
        return new Rethrows(code).isThrown(code.elementOf(caught));
    }

    private boolean isThrown(@Nullable Element variable) {
        return variable != null
                && followed.add(variable)
                && code.usesOf(variable).stream().anyMatch(use -> !isForAnotherType(use) && leadsToThrow(use));
    }

    private boolean leadsToThrow(TreePath value) {
        TreePath consumer = Paths.consumerOf(value);
        Tree tree = consumer.getLeaf();
        if (tree instanceof VariableTree) {
            return isThrown(code.elementOf(consumer));
        }
        if (tree instanceof AssignmentTree assignment) {
            return isThrown(code.variableOf(new TreePath(consumer, assignment.getVariable())));
        }
        if (tree instanceof InstanceOfTree test && test.getPattern() instanceof BindingPatternTree pattern) {
            var bound = new TreePath(new TreePath(consumer, pattern), pattern.getVariable());
            return Catches.admitsCancellation(code.typeOf(bound)) && isThrown(code.elementOf(bound));
        }
        if (tree instanceof SwitchTree || tree instanceof SwitchExpressionTree) {
            return code.throwStatements().stream().anyMatch(statement -> Paths.isWithin(statement, tree));
        }
        Call call = tree instanceof NewClassTree ? null : code.callAt(consumer);
        return call == null ? tree instanceof ThrowTree || tree instanceof ReturnTree : isThrownBy(call, value);
    }

    private boolean isThrownBy(Call call, TreePath argument) {
        if (code.declarationOf(call.method()) == null) {
            String name = call.name().toLowerCase(Locale.ROOT);
            return name.contains("throw") || name.contains("propagate") || leadsToThrow(call.path());
        }
        for (int i = 0;
                i
                        < Math.min(
                                call.arguments().size(),
                                call.method().getParameters().size());
                i++) {
            if (Paths.isWithin(argument, call.arguments().get(i).getLeaf())
                    && isThrown(call.method().getParameters().get(i))) {
                return true;
            }
        }
        return leadsToThrow(call.path());
    }

    /** Whether it is under a test such as {@code if (caught instanceof IOException)}, which no cancellation passes. */
    private boolean isForAnotherType(TreePath use) {
        for (TreePath path : Paths.upToFunction(use)) {
            if (path.getLeaf() instanceof IfTree choice && Paths.isWithin(use, choice.getThenStatement())) {
                TreePath condition = Paths.unwrap(new TreePath(path, choice.getCondition()));
                if (condition.getLeaf() instanceof InstanceOfTree test
                        && code.variableOf(new TreePath(condition, test.getExpression())) == code.variableOf(use)
                        && test.getType() != null
                        && !Catches.admitsCancellation(code.typeOf(new TreePath(condition, test.getType())))) {
                    return true;
                }
            }
        }
        return false;
    }
}
