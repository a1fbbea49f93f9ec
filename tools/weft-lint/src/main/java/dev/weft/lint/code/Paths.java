package dev.weft.lint.code;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.DoWhileLoopTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.ForLoopTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TypeCastTree;
import com.sun.source.tree.WhileLoopTree;
import com.sun.source.util.TreePath;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Questions about the shape of the source, which need no types. */
public final class Paths {
    private Paths() {}

    /** Whether the path leads through that tree, or ends at it. */
    public static boolean isWithin(TreePath path, @Nullable Tree outer) {
        for (Tree tree : path) {
            if (tree == outer) {
                return true;
            }
        }
        return false;
    }

    /**
     * The function whose body has this code: a lambda, a method reference or a method, or else a field or an
     * initialiser block. The expression before a {@code ::} runs at once, and so belongs to the function around it.
     */
    public static TreePath functionOf(TreePath code) {
        if (code.getLeaf() instanceof MemberReferenceTree) {
            return code;
        }
        TreePath path = code;
        while (!isFunction(path)) {
            path = path.getParentPath();
        }
        return path;
    }

    private static boolean isFunction(TreePath path) {
        TreePath parent = path.getParentPath();
        return path.getLeaf() instanceof LambdaExpressionTree
                || path.getLeaf() instanceof MethodTree
                || parent == null
                || parent.getLeaf() instanceof ClassTree;
    }

    /** The code itself and what encloses it, from the inside out, up to but not including its function. */
    public static List<TreePath> upToFunction(TreePath code) {
        List<TreePath> paths = new ArrayList<>();
        Tree function = functionOf(code).getLeaf();
        for (TreePath path = code; path.getLeaf() != function; path = path.getParentPath()) {
            paths.add(path);
        }
        return paths;
    }

    /** The innermost loop of its function that repeats this code. */
    public static @Nullable Tree loopAround(TreePath code) {
        for (TreePath path : upToFunction(code)) {
            Tree parent = path.getParentPath().getLeaf();
            if (parent instanceof WhileLoopTree
                    || parent instanceof DoWhileLoopTree
                    || (parent instanceof ForLoopTree loop && loop.getStatement() == path.getLeaf())
                    || (parent instanceof EnhancedForLoopTree each && each.getStatement() == path.getLeaf())) {
                return parent;
            }
        }
        return null;
    }

    /** The expression inside any parentheses and casts. */
    public static TreePath unwrap(TreePath expression) {
        if (expression.getLeaf() instanceof ParenthesizedTree parentheses) {
            return unwrap(new TreePath(expression, parentheses.getExpression()));
        }
        if (expression.getLeaf() instanceof TypeCastTree cast) {
            return unwrap(new TreePath(expression, cast.getExpression()));
        }
        return expression;
    }

    /** What receives the value of an expression, past any parentheses, casts and {@code ?:}. */
    public static TreePath consumerOf(TreePath expression) {
        TreePath parent = expression.getParentPath();
        Tree tree = parent.getLeaf();
        return tree instanceof ParenthesizedTree
                        || tree instanceof TypeCastTree
                        || tree instanceof ConditionalExpressionTree
                ? consumerOf(parent)
                : parent;
    }
}
