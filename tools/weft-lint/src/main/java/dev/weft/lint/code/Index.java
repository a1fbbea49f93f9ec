package dev.weft.lint.code;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.ErroneousTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ThrowTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/** What one pass over a class collects. The checks work on this, and do not scan the class again. */
final class Index extends TreePathScanner<@Nullable Void, @Nullable Void> {
    final List<Call> calls = new ArrayList<>();
    final List<TreePath> tries = new ArrayList<>();
    final List<TreePath> throwStatements = new ArrayList<>();
    final List<TreePath> classes = new ArrayList<>();
    final Map<Element, TreePath> declarations = new HashMap<>();
    final Map<Element, List<TreePath>> uses = new HashMap<>();

    /** What each variable is given, by its initialiser or by an assignment. */
    final Map<Element, List<TreePath>> values = new HashMap<>();

    /** Whether javac could not resolve something. A check could then take a right form for a wrong one. */
    boolean hasErrors;

    private final Trees trees;

    Index(Trees trees) {
        this.trees = trees;
    }

    static <K, V> void add(Map<K, List<V>> map, K key, V value) {
        List<V> values = map.get(key);
        if (values == null) {
            values = new ArrayList<>();
            map.put(key, values);
        }
        values.add(value);
    }

    @Override
    public @Nullable Void visitMethodInvocation(MethodInvocationTree call, @Nullable Void unused) {
        super.visitMethodInvocation(call, null);
        TreePath name = child(call.getMethodSelect());
        TreePath receiver =
                name.getLeaf() instanceof MemberSelectTree select ? new TreePath(name, select.getExpression()) : null;
        addCall(trees.getElement(name), receiver, call.getArguments());
        return null;
    }

    @Override
    public @Nullable Void visitNewClass(NewClassTree creation, @Nullable Void unused) {
        super.visitNewClass(creation, null);
        addCall(trees.getElement(getCurrentPath()), null, creation.getArguments());
        return null;
    }

    @Override
    public @Nullable Void visitMemberReference(MemberReferenceTree reference, @Nullable Void unused) {
        super.visitMemberReference(reference, null);
        addCall(trees.getElement(getCurrentPath()), child(reference.getQualifierExpression()), List.of());
        return null;
    }

    @Override
    public @Nullable Void visitEnhancedForLoop(EnhancedForLoopTree loop, @Nullable Void unused) {
        scan(loop.getVariable(), null);
        scan(loop.getExpression(), null);
        TreePath source = child(loop.getExpression());
        if (trees.getTypeMirror(source) instanceof DeclaredType type) {
            addIterator(type, source);
        }
        return scan(loop.getStatement(), null);
    }

    /** Adds a call of the {@code iterator} of a channel, which is the one that waits. */
    private void addIterator(DeclaredType type, TreePath source) {
        Element channel = Code.supertypeNamed(type, "dev.weft.channel.ReceiveChannel");
        if (channel != null) {
            for (Element member : channel.getEnclosedElements()) {
                if (member.getSimpleName().contentEquals("iterator")) {
                    calls.add(new Call(getCurrentPath(), (ExecutableElement) member, source, List.of(), calls.size()));
                }
            }
        }
    }

    private void addCall(
            @Nullable Element target, @Nullable TreePath receiver, List<? extends ExpressionTree> arguments) {
        if (target instanceof ExecutableElement method) {
            List<TreePath> paths = new ArrayList<>(arguments.size());
            for (Tree argument : arguments) {
                paths.add(child(argument));
            }
            if (receiver != null
                    && method.getSimpleName().contentEquals("forEach")
                    && trees.getTypeMirror(receiver) instanceof DeclaredType type) {
                addIterator(type, receiver);
            }
            calls.add(new Call(getCurrentPath(), method, receiver, paths, calls.size()));
        } else {
            hasErrors = true;
        }
    }

    @Override
    public @Nullable Void visitIdentifier(IdentifierTree name, @Nullable Void unused) {
        addUse();
        return null;
    }

    @Override
    public @Nullable Void visitMemberSelect(MemberSelectTree select, @Nullable Void unused) {
        addUse();
        return super.visitMemberSelect(select, null);
    }

    private void addUse() {
        TypeMirror type = trees.getTypeMirror(getCurrentPath());
        hasErrors |= type != null && type.getKind() == TypeKind.ERROR;
        if (trees.getElement(getCurrentPath()) instanceof VariableElement variable) {
            add(uses, variable, getCurrentPath());
        }
    }

    @Override
    public @Nullable Void visitVariable(VariableTree variable, @Nullable Void unused) {
        Element declared = declare();
        if (declared != null && variable.getInitializer() != null) {
            add(values, declared, child(variable.getInitializer()));
        }
        return super.visitVariable(variable, null);
    }

    @Override
    public @Nullable Void visitAssignment(AssignmentTree assignment, @Nullable Void unused) {
        if (trees.getElement(child(assignment.getVariable())) instanceof VariableElement variable) {
            add(values, variable, child(assignment.getExpression()));
        }
        return super.visitAssignment(assignment, null);
    }

    @Override
    public @Nullable Void visitMethod(MethodTree method, @Nullable Void unused) {
        declare();
        return super.visitMethod(method, null);
    }

    @Override
    public @Nullable Void visitClass(ClassTree type, @Nullable Void unused) {
        declare();
        classes.add(getCurrentPath());
        return super.visitClass(type, null);
    }

    @Override
    public @Nullable Void visitTry(TryTree statement, @Nullable Void unused) {
        tries.add(getCurrentPath());
        return super.visitTry(statement, null);
    }

    @Override
    public @Nullable Void visitThrow(ThrowTree statement, @Nullable Void unused) {
        throwStatements.add(getCurrentPath());
        return super.visitThrow(statement, null);
    }

    @Override
    public @Nullable Void visitErroneous(ErroneousTree error, @Nullable Void unused) {
        hasErrors = true;
        return null;
    }

    private @Nullable Element declare() {
        Element declared = trees.getElement(getCurrentPath());
        if (declared != null) {
            declarations.put(declared, getCurrentPath());
        }
        return declared;
    }

    private TreePath child(Tree tree) {
        return new TreePath(getCurrentPath(), tree);
    }
}
