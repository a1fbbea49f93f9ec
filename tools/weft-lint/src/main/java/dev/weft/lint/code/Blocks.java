package dev.weft.lint.code;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Pairs the functions of a class with the calls that they are given to, where the {@link Role} of those is known. */
final class Blocks {
    /** The methods of the functional interfaces that such calls take. */
    private static final Set<String> FUNCTIONAL = Set.of("run", "call", "accept", "apply", "test");

    private final Code code;
    private final Map<Tree, List<Block>> byCall = new HashMap<>();
    private final Map<Tree, Block> byFunction = new HashMap<>();

    Blocks(Code code) {
        this.code = code;
        for (Call call : code.calls()) {
            List<TreePath> arguments = call.arguments();
            Role role = arguments.isEmpty() ? Role.UNKNOWN : Role.of(call);
            if (role == Role.UNKNOWN) {
                continue;
            }
            // Of these only the last function has the role. The others are a hook or a key.
            boolean lastOnly = role.opensScope() || role == Role.WORKERS;
            for (int i = lastOnly ? arguments.size() - 1 : 0; i < arguments.size(); i++) {
                TreePath function = functionOf(arguments.get(i));
                if (function != null) {
                    var block = new Block(call, function, role);
                    Index.add(byCall, call.path().getLeaf(), block);
                    byFunction.putIfAbsent(function.getLeaf(), block);
                }
            }
        }
    }

    List<Block> of(Call call) {
        return call.arguments().isEmpty()
                ? List.of()
                : byCall.getOrDefault(call.path().getLeaf(), List.of());
    }

    @Nullable
    Block around(TreePath function) {
        return byFunction.get(function.getLeaf());
    }

    private @Nullable TreePath functionOf(TreePath argument) {
        TreePath value = Paths.unwrap(argument);
        List<TreePath> values = code.variableOf(value) == null ? List.of() : Origins.assigned(code, value);
        if (values.size() == 1) {
            value = values.get(0);
        }
        Tree tree = value.getLeaf();
        if (tree instanceof LambdaExpressionTree || tree instanceof MemberReferenceTree) {
            return value;
        }
        Call creation = tree instanceof NewClassTree ? code.callAt(value) : null;
        TreePath type =
                creation == null ? null : code.declarationOf(creation.method().getEnclosingElement());
        if (type != null) {
            for (Tree member : ((ClassTree) type.getLeaf()).getMembers()) {
                if (member instanceof MethodTree method
                        && FUNCTIONAL.contains(method.getName().toString())) {
                    return new TreePath(type, member);
                }
            }
        }
        return null;
    }
}
