package dev.weft.lint.code;

import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.util.TreePath;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import org.jspecify.annotations.Nullable;

/**
 * A call of a method or a constructor. A method reference counts as one, and a for-each loop as one of {@code iterator}.
 *
 * @param receiver the expression before the dot or the {@code ::}, if there is one
 * @param order its place among the calls of the class. A call comes after those in its receiver and its arguments.
 */
public record Call(
        TreePath path, ExecutableElement method, @Nullable TreePath receiver, List<TreePath> arguments, int order) {

    /** The method's name. */
    public String name() {
        return method.getSimpleName().toString();
    }

    /** The qualified name of the type that declares the method. */
    public String owner() {
        return Code.ownerOf(method);
    }

    /** Whether it calls the method of that name in that type. */
    public boolean is(String owner, String name) {
        return method.getSimpleName().contentEquals(name) && owner().equals(owner);
    }

    /** Whether it calls one of the named methods of that type. */
    public boolean is(String owner, Set<String> names) {
        return names.contains(name()) && owner().equals(owner);
    }

    /** Whether the method has {@code @Waits}. */
    public boolean isWait() {
        for (AnnotationMirror annotation : method.getAnnotationMirrors()) {
            if (((TypeElement) annotation.getAnnotationType().asElement())
                    .getQualifiedName()
                    .contentEquals(Weft.WAITS)) {
                return true;
            }
        }
        return false;
    }

    /** Whether it is a method reference. */
    public boolean isReference() {
        return path.getLeaf() instanceof MemberReferenceTree;
    }

    /** Whether that call comes later in the source. */
    public boolean isBefore(Call other) {
        return order < other.order;
    }

    /** The function that makes the call. */
    public TreePath function() {
        return Paths.functionOf(path);
    }

    /** As a message names it. */
    @Override
    public String toString() {
        return name() + "()";
    }
}
