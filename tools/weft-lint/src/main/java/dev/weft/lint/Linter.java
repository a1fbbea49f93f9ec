package dev.weft.lint;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import dev.weft.lint.checks.Check;
import dev.weft.lint.code.Code;
import java.util.List;
import java.util.function.Supplier;
import javax.tools.Diagnostic;

/**
 * Runs the checks on each top-level class, once javac has given it types.
 *
 * <p>A check sees that class alone. By then javac has rewritten the classes before it, and has not typed those after it.
 * So the warnings do not depend on the order of the files, or on which of them a build compiles again.
 */
final class Linter implements TaskListener {
    private final JavacTask task;
    private final Supplier<List<Check>> checks;
    private boolean hasNotedFault;

    Linter(JavacTask task, Supplier<List<Check>> checks) {
        this.task = task;
        this.checks = checks;
    }

    @Override
    public void finished(TaskEvent event) {
        if (event.getKind() != TaskEvent.Kind.ANALYZE) {
            return;
        }
        CompilationUnitTree file = event.getCompilationUnit();
        for (Tree declaration : file.getTypeDecls()) {
            var path = new TreePath(new TreePath(file), declaration);
            if (declaration instanceof ClassTree type
                    && event.getTypeElement() != null
                    && type.getSimpleName().contentEquals(event.getTypeElement().getSimpleName())) {
                guarded(path, () -> lint(path));
            }
        }
    }

    private void lint(TreePath type) {
        Code code = Code.of(task, type);
        if (code != null) {
            var warnings = new Warnings(Trees.instance(task));
            for (Check check : checks.get()) {
                guarded(type, () -> check.run(code, (where, message) -> warnings.add(check.name(), where, message)));
            }
            warnings.print();
        }
    }

    /** A fault of the plugin must not fail a build, even under {@code -Werror}. So it is a note, and only the first is. */
    private void guarded(TreePath type, Runnable work) {
        try {
            work.run();
        } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError fault) {
            if (!hasNotedFault) {
                hasNotedFault = true;
                String note = "[weft] weft-lint could not check all of this class, and may have missed a mistake. "
                        + "Your code is compiled as usual. The cause is " + fault;
                Trees.instance(task)
                        .printMessage(Diagnostic.Kind.NOTE, note, type.getLeaf(), type.getCompilationUnit());
            }
        }
    }
}
