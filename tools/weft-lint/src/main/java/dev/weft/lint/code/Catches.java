package dev.weft.lint.code;

import com.sun.source.tree.CatchTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TryTree;
import com.sun.source.util.TreePath;
import java.util.Set;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.UnionType;
import org.jspecify.annotations.Nullable;

/** Tells where a {@code CancelledError} is caught. */
public final class Catches {
    private static final Set<String> CANCELLATION =
            Set.of("java.lang.Throwable", "java.lang.Error", Weft.CANCELLED_ERROR);

    private Catches() {}

    /** The clause of a {@code try} that a {@code CancelledError} goes to. */
    public static @Nullable TreePath ofCancellation(Code code, TreePath statement) {
        for (CatchTree clause : ((TryTree) statement.getLeaf()).getCatches()) {
            var path = new TreePath(statement, clause);
            if (admitsCancellation(code.typeOf(new TreePath(path, clause.getParameter())))) {
                return path;
            }
        }
        return null;
    }

    /** Whether a {@code CancelledError} has that type, or one of those in a union. */
    public static boolean admitsCancellation(@Nullable TypeMirror type) {
        return type instanceof UnionType union
                ? union.getAlternatives().stream().anyMatch(Catches::admitsCancellation)
                : CANCELLATION.contains(Code.nameOf(type));
    }

    /** Whether a {@code catch} with no {@code throw} takes the call's cancellation, before that leaves the code or a method. */
    static boolean stop(Code code, Call call, Tree within) {
        for (TreePath path : Paths.upToFunction(call.path())) {
            if (path.getLeaf() == within) {
                break;
            }
            TreePath clause =
                    path.getLeaf() instanceof TryTree statement && Paths.isWithin(call.path(), statement.getBlock())
                            ? ofCancellation(code, path)
                            : null;
            if (clause != null
                    && code.throwStatements().stream().noneMatch(thrown -> Paths.isWithin(thrown, clause.getLeaf()))) {
                return true;
            }
        }
        return false;
    }
}
