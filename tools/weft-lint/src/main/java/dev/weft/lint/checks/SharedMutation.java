package dev.weft.lint.checks;

import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.IfTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.SynchronizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import dev.weft.lint.code.Block;
import dev.weft.lint.code.Call;
import dev.weft.lint.code.Code;
import dev.weft.lint.code.Origins;
import dev.weft.lint.code.Paths;
import dev.weft.lint.code.Reach;
import dev.weft.lint.code.Weft;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/** Children that run in parallel and change one collection that is not made for that. */
final class SharedMutation implements Check {
    private static final List<String> UNSAFE = List.of(
            "java.util.ArrayList",
            "java.util.LinkedList",
            "java.util.ArrayDeque",
            "java.util.PriorityQueue",
            "java.util.HashMap",
            "java.util.TreeMap",
            "java.util.EnumMap",
            "java.util.IdentityHashMap",
            "java.util.WeakHashMap",
            "java.util.HashSet",
            "java.util.TreeSet",
            "java.lang.StringBuilder");

    /** {@code set} is not here: children may well fill one index each. */
    private static final String CHANGES =
            "(add|put|remove|offer|poll|compute|append|delete).*|merge|clear|push|pop|insert|retainAll|sort";

    private static final String LOCKS = "(try)?([Ll]ock(Write|Interruptibly)?|[Aa]cquire(Uninterruptibly)?)";
    private static final String UNLOCKS = "unlock(Write)?|release";

    /** A call that changes a variable's collection with no lock, in the body of a child. */
    private record Change(Block child, Call call, VariableElement variable) {}

    @Override
    public void run(Code code, Reporter reporter) {
        List<Change> changes = new ArrayList<>();
        for (Call launch : code.calls()) {
            for (Block child : code.blocksOf(launch)) {
                if (child.role().startsChild() && Parallelism.ofChildren(code, launch)) {
                    addChanges(code, child, changes);
                }
            }
        }
        for (Change change : changes) {
            if (ChildOverlap.withItself(code, change.child(), change.variable())
                    || changes.stream()
                            .anyMatch(other -> other.variable() == change.variable()
                                    && ChildOverlap.between(code, change.child(), other.child()))) {
                reporter.warn(
                        change.call().path(),
                        "several children change " + change.variable().getSimpleName() + " at once, which can lose or "
                                + "corrupt its contents; return the values from async, use a concurrent collection, "
                                + "or hold a Mutex");
            }
        }
    }

    private static void addChanges(Code code, Block child, List<Change> changes) {
        // The fields of a class whose instance is the body may be that child's own.
        Tree own = child.function().getLeaf() instanceof MethodTree
                ? child.function().getParentPath().getLeaf()
                : child.function().getLeaf();
        for (Reach.Step step : Reach.from(
                code, child.function(), block -> staysUnguarded(code, block), call -> isUnguarded(code, call))) {
            Call call = step.call();
            TreePath target = call.receiver();
            VariableElement variable = code.variableOf(target);
            TreePath declaration = code.declarationOf(variable);
            if (target == null || variable == null || declaration == null || Paths.isWithin(declaration, own)) {
                continue;
            }
            boolean isShared = variable.getKind().isField()
                    ? variable.getModifiers().contains(Modifier.STATIC) || isOwnField(target)
                    : Paths.isWithin(
                            child.function(), Paths.functionOf(declaration).getLeaf());
            if (isShared && call.name().matches(CHANGES) && isUnsafe(code, target)) {
                changes.add(new Change(child, call, variable));
            }
        }
    }

    private static boolean isUnsafe(Code code, TreePath collection) {
        List<TreePath> origins = Origins.assigned(code, collection);
        return !origins.isEmpty()
                && origins.stream().allMatch(origin -> {
                    String type = Code.nameOf(code.typeOf(origin));
                    return UNSAFE.contains(type.replace("LinkedHash", "Hash"));
                });
    }

    private static boolean staysUnguarded(Code code, Block block) {
        Call call = block.call();
        boolean locks = call.is(Weft.MUTEX, "withLock")
                || call.is(Weft.READ_WRITE_MUTEX, "withWriteLock")
                || (call.is(Weft.SEMAPHORE, "withPermit") && mayHaveOnePermit(code, call.receiver()));
        return (block.role().runsAsCaller() || block.role().startsChild())
                && !locks
                && Parallelism.ofArguments(code, call) != Parallelism.Says.MAYBE_SERIAL
                && (!block.role().startsChild() || Jobs.scopeOf(code, call) == null);
    }

    private static boolean mayHaveOnePermit(Code code, @Nullable TreePath semaphore) {
        return semaphore == null
                || Origins.of(code, semaphore).stream().anyMatch(origin -> {
                    Call maker = origin.getLeaf() instanceof NewClassTree ? code.callAt(origin) : null;
                    return maker == null
                            || Parallelism.isOne(code, maker.arguments().get(0));
                });
    }

    /** Leaves out what runs under a lock, and the methods of other objects, whose fields may not be shared. */
    private static boolean isUnguarded(Code code, Call call) {
        if (code.declarationOf(call.method()) != null
                && (call.method().getModifiers().contains(Modifier.SYNCHRONIZED) || !isOnThis(call))) {
            return false;
        }
        if (Paths.upToFunction(call.path()).stream().anyMatch(path -> path.getLeaf() instanceof SynchronizedTree)) {
            return false;
        }
        boolean locked = false;
        for (Call earlier : code.callsIn(call.function())) {
            if (earlier.isBefore(call) && !earlier.owner().endsWith("RateLimiter")) {
                boolean leavesEarly = Paths.upToFunction(earlier.path()).stream()
                        .anyMatch(path ->
                                path.getLeaf() instanceof IfTree && !Paths.isWithin(call.path(), path.getLeaf()));
                locked = earlier.name().matches(LOCKS)
                        || (locked && (leavesEarly || !earlier.name().matches(UNLOCKS)));
            }
        }
        return !locked;
    }

    private static boolean isOnThis(Call call) {
        return call.receiver() == null
                ? !(call.path().getLeaf() instanceof NewClassTree)
                : call.method().getModifiers().contains(Modifier.STATIC)
                        || isThis(call.receiver().getLeaf());
    }

    private static boolean isOwnField(TreePath field) {
        return !(field.getLeaf() instanceof MemberSelectTree select) || isThis(select.getExpression());
    }

    private static boolean isThis(Tree tree) {
        return tree instanceof IdentifierTree name && name.getName().contentEquals("this");
    }
}
