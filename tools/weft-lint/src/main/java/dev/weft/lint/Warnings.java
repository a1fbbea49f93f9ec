package dev.weft.lint;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import javax.lang.model.element.Element;
import javax.tools.Diagnostic;

/** The warnings about one class. They are printed in the order of the source, each once, unless they are suppressed. */
final class Warnings {
    private record Warning(String name, TreePath where, String message) {}

    private final Trees trees;
    private final List<Warning> found = new ArrayList<>();

    Warnings(Trees trees) {
        this.trees = trees;
    }

    void add(String name, TreePath where, String message) {
        boolean known = found.stream()
                .anyMatch(other -> other.name().equals(name) && other.where().getLeaf() == where.getLeaf());
        if (!known && !isSuppressed(name, where)) {
            found.add(new Warning(name, where, message));
        }
    }

    void print() {
        if (found.isEmpty()) {
            return;
        }
        found.sort(Comparator.comparingLong(warning -> trees.getSourcePositions()
                .getStartPosition(
                        warning.where().getCompilationUnit(), warning.where().getLeaf())));
        for (Warning warning : found) {
            trees.printMessage(
                    Diagnostic.Kind.WARNING,
                    "[weft:" + warning.name() + "] " + warning.message(),
                    warning.where().getLeaf(),
                    warning.where().getCompilationUnit());
        }
    }

    private boolean isSuppressed(String name, TreePath where) {
        for (TreePath path = where; path != null; path = path.getParentPath()) {
            Tree tree = path.getLeaf();
            if (tree instanceof ClassTree || tree instanceof MethodTree || tree instanceof VariableTree) {
                Element declared = trees.getElement(path);
                SuppressWarnings suppressed = declared == null ? null : declared.getAnnotation(SuppressWarnings.class);
                if (suppressed != null && List.of(suppressed.value()).contains(name)) {
                    return true;
                }
            }
        }
        return false;
    }
}
