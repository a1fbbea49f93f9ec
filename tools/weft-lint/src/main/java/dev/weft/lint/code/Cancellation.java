package dev.weft.lint.code;

import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;

/** Tells whether cancellation can reach some code, from what is around it and from who calls it. */
public final class Cancellation {
    private final Code code;
    private final Set<Tree> asked = new HashSet<>();

    private Cancellation(Code code) {
        this.code = code;
    }

    /**
     * False inside {@code nonCancellable}, and outside any coroutine: directly in {@code main}, in a test method or in
     * a thread's body. Any other method may be called from a coroutine, unless it is private and is not.
     */
    public static boolean reaches(Code code, TreePath path) {
        return new Cancellation(code).reaches(path, false);
    }

    private boolean reaches(TreePath path, boolean inScope) {
        TreePath function = Paths.functionOf(path);
        if (!asked.add(function.getLeaf())) {
            return false;
        }
        Block block = code.blockOf(function);
        if (block != null) {
            return switch (block.role()) {
                case SHIELDED -> false;
                case THREAD -> inScope;
                case SCOPE -> reaches(block.call().path(), true);
                case IN_PLACE, REPEATED -> reaches(block.call().path(), inScope);
                default -> true;
            };
        }
        if (!(code.elementOf(function) instanceof ExecutableElement method)
                || !(function.getLeaf() instanceof MethodTree)) {
            return true;
        }
        List<Call> callers = code.callsOf(method);
        if (callers.isEmpty()) {
            return inScope || !isEntryPoint(method);
        }
        return !method.getModifiers().contains(Modifier.PRIVATE)
                || callers.stream().anyMatch(caller -> reaches(caller.path(), inScope));
    }

    private static boolean isEntryPoint(ExecutableElement method) {
        for (AnnotationMirror annotation : method.getAnnotationMirrors()) {
            String name = Code.nameOf(annotation.getAnnotationType());
            if (name.startsWith("org.junit.") || name.startsWith("org.testng.")) {
                return true;
            }
        }
        return method.getSimpleName().contentEquals("main");
    }
}
