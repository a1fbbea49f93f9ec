package dev.weft.lint.code;

import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import javax.lang.model.util.Elements;
import org.jspecify.annotations.Nullable;

/** A top-level class with its nested classes, and what javac knows of their names and types. */
public final class Code {
    private final Trees trees;
    private final Elements elements;
    private final Index index;
    private final Map<Tree, Call> callAt = new HashMap<>();
    private final Map<Tree, List<Call>> callsByFunction = new HashMap<>();
    private final Map<Element, List<Call>> callsByMethod = new HashMap<>();
    private @Nullable Blocks blocks;

    private Code(Trees trees, Elements elements, Index index) {
        this.trees = trees;
        this.elements = elements;
        this.index = index;
        for (Call call : index.calls) {
            callAt.put(call.path().getLeaf(), call);
            Index.add(callsByFunction, call.function().getLeaf(), call);
            Index.add(callsByMethod, call.method(), call);
        }
    }

    /** Reads a class. Returns null if it has errors, or if none of its calls has to do with Weft. */
    public static @Nullable Code of(JavacTask task, TreePath type) {
        Trees trees = Trees.instance(task);
        var index = new Index(trees);
        index.scan(type, null);
        if (!index.hasErrors) {
            for (Call call : index.calls) {
                if (call.owner().startsWith("dev.weft.")
                        || nameOf(call.method().getReturnType()).startsWith("dev.weft.")
                        || call.isWait()) {
                    return new Code(trees, task.getElements(), index);
                }
            }
        }
        return null;
    }

    /** The qualified name of the type that declares a member. */
    public static String ownerOf(Element member) {
        return member.getEnclosingElement() instanceof TypeElement type
                ? type.getQualifiedName().toString()
                : "";
    }

    /** The qualified name of a class or an interface, and the empty string for any other type. */
    public static String nameOf(@Nullable TypeMirror type) {
        return type instanceof DeclaredType declared && declared.asElement() instanceof TypeElement element
                ? element.getQualifiedName().toString()
                : "";
    }

    /** Whether the type is the named one, or a subtype of it. */
    public static boolean isA(@Nullable TypeMirror type, String name) {
        return supertypeNamed(type, name) != null;
    }

    static @Nullable Element supertypeNamed(@Nullable TypeMirror type, String name) {
        if (type instanceof TypeVariable variable) {
            return supertypeNamed(variable.getUpperBound(), name);
        }
        if (!(type instanceof DeclaredType declared && declared.asElement() instanceof TypeElement element)) {
            return null;
        }
        Element found = element.getQualifiedName().contentEquals(name)
                ? element
                : supertypeNamed(element.getSuperclass(), name);
        for (TypeMirror parent : element.getInterfaces()) {
            found = found == null ? supertypeNamed(parent, name) : found;
        }
        return found;
    }

    /** Whether the expression has the named type, or a subtype of it. */
    public boolean hasType(@Nullable TreePath expression, String name) {
        return expression != null && isA(typeOf(expression), name);
    }

    /** The type of an expression or a declaration. */
    public @Nullable TypeMirror typeOf(TreePath path) {
        return trees.getTypeMirror(path);
    }

    /** What a name refers to, or a declaration declares. */
    public @Nullable Element elementOf(TreePath path) {
        return trees.getElement(path);
    }

    /** The members of a type, the inherited ones included. */
    public List<? extends Element> membersOf(TypeElement type) {
        return elements.getAllMembers(type);
    }

    /** The variable that an expression consists of, if it does. */
    public @Nullable VariableElement variableOf(@Nullable TreePath expression) {
        if (expression == null) {
            return null;
        }
        TreePath name = Paths.unwrap(expression);
        return (name.getLeaf() instanceof IdentifierTree || name.getLeaf() instanceof MemberSelectTree)
                        && trees.getElement(name) instanceof VariableElement variable
                ? variable
                : null;
    }

    /** Where this class declares a variable, a method or a class. Null if it does not. */
    public @Nullable TreePath declarationOf(@Nullable Element element) {
        return index.declarations.get(element);
    }

    /** Where the variable is named. */
    public List<TreePath> usesOf(@Nullable Element variable) {
        return index.uses.getOrDefault(variable, List.of());
    }

    List<TreePath> valuesOf(Element variable) {
        return index.values.getOrDefault(variable, List.of());
    }

    /** This class and those inside it. */
    public List<TreePath> classes() {
        return index.classes;
    }

    /** The {@code try} statements. */
    public List<TreePath> tries() {
        return index.tries;
    }

    /** The {@code throw} statements. */
    public List<TreePath> throwStatements() {
        return index.throwStatements;
    }

    /** All calls, in order. */
    public List<Call> calls() {
        return index.calls;
    }

    /** The call that an expression consists of, if it does. */
    public @Nullable Call callAt(TreePath expression) {
        return callAt.get(Paths.unwrap(expression).getLeaf());
    }

    /** The calls that this code makes itself, in order. Those of the functions that it creates are left out. */
    public List<Call> callsIn(TreePath code) {
        List<Call> calls = new ArrayList<>();
        for (Call call : callsByFunction.getOrDefault(Paths.functionOf(code).getLeaf(), List.of())) {
            if (Paths.isWithin(call.path(), code.getLeaf())) {
                calls.add(call);
            }
        }
        return calls;
    }

    /** The calls of a method that this class makes. */
    public List<Call> callsOf(@Nullable Element method) {
        return callsByMethod.getOrDefault(method, List.of());
    }

    /** The functions that a call is given. */
    public List<Block> blocksOf(Call call) {
        return blocks().of(call);
    }

    /** The call that a function is given to, if there is one. */
    public @Nullable Block blockOf(TreePath function) {
        return blocks().around(function);
    }

    private Blocks blocks() {
        if (blocks == null) {
            blocks = new Blocks(this);
        }
        return blocks;
    }
}
