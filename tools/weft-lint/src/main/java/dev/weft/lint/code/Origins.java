package dev.weft.lint.code;

import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;

/** Follows a value back through the variables of a class, to the expressions that can have made it. */
public final class Origins {
    private final Code code;
    private final boolean throughParameters;
    private final Set<VariableElement> followed = new HashSet<>();
    private final List<TreePath> found = new ArrayList<>();

    private Origins(Code code, boolean throughParameters) {
        this.code = code;
        this.throughParameters = throughParameters;
    }

    /**
     * The origins of a value. A parameter has those of the arguments that this class passes. Where the class gives a
     * variable no value, the origin is its declaration; for a variable of another class, it is the name.
     */
    public static List<TreePath> of(Code code, TreePath expression) {
        return new Origins(code, true).follow(expression);
    }

    /** As {@link #of}, but a parameter is an origin itself. */
    public static List<TreePath> assigned(Code code, TreePath expression) {
        return new Origins(code, false).follow(expression);
    }

    private List<TreePath> follow(TreePath expression) {
        TreePath value = Paths.unwrap(expression);
        VariableElement variable = code.variableOf(value);
        TreePath declaration = code.declarationOf(variable);
        if (value.getLeaf() instanceof ConditionalExpressionTree choice) {
            follow(new TreePath(value, choice.getTrueExpression()));
            follow(new TreePath(value, choice.getFalseExpression()));
        } else if (variable == null || declaration == null) {
            if (value.getLeaf().getKind() != Tree.Kind.NULL_LITERAL) {
                found.add(value);
            }
        } else if (followed.add(variable)) {
            List<TreePath> values = new ArrayList<>(code.valuesOf(variable));
            values.addAll(throughParameters ? argumentsFor(variable) : List.of());
            if (values.isEmpty()) {
                found.add(declaration);
            }
            for (TreePath given : values) {
                follow(given);
            }
        }
        return found;
    }

    private List<TreePath> argumentsFor(VariableElement parameter) {
        List<TreePath> arguments = new ArrayList<>();
        if (parameter.getEnclosingElement() instanceof ExecutableElement method) {
            int position = method.getParameters().indexOf(parameter);
            for (Call call : code.callsOf(method)) {
                if (position >= 0 && position < call.arguments().size()) {
                    arguments.add(call.arguments().get(position));
                }
            }
        }
        return arguments;
    }
}
