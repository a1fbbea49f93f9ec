package dev.weft.lint.checks;

import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import dev.weft.lint.code.Block;
import dev.weft.lint.code.Call;
import dev.weft.lint.code.Code;
import dev.weft.lint.code.Origins;
import dev.weft.lint.code.Paths;
import dev.weft.lint.code.Role;
import dev.weft.lint.code.Weft;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.VariableElement;

/** Tells whether coroutines run in parallel, from the dispatchers that the code names. */
final class Parallelism {
    /** What a context says. */
    enum Says {
        NOTHING,
        PARALLEL,
        /** It has a serial dispatcher, or one that is not known. */
        MAYBE_SERIAL
    }

    private final Code code;
    private final Set<Tree> asked = new HashSet<>();

    private Parallelism(Code code) {
        this.code = code;
    }

    /** Whether the children of that call run in parallel. Where no dispatcher is named, they do. */
    static boolean ofChildren(Code code, Call launch) {
        return new Parallelism(code).isParallel(launch);
    }

    /** What the context among a call's arguments says. */
    static Says ofArguments(Code code, Call call) {
        return new Parallelism(code).ofArguments(call);
    }

    private Says ofArguments(Call call) {
        for (TreePath argument : call.arguments()) {
            if (code.hasType(argument, Weft.CONTEXT)) {
                return ofContext(argument);
            }
        }
        return Says.NOTHING;
    }

    /** Whether an argument is the number one, or a constant with that value. */
    static boolean isOne(Code code, TreePath argument) {
        VariableElement named = code.variableOf(argument);
        Object value = argument.getLeaf() instanceof LiteralTree literal
                ? literal.getValue()
                : named == null ? null : named.getConstantValue();
        return Integer.valueOf(1).equals(value);
    }

    private boolean isParallel(Call call) {
        Says says = ofArguments(code, call);
        if (says != Says.NOTHING) {
            return says == Says.PARALLEL && !isInTest(call.path());
        }
        if (call.is(Weft.COROUTINES, "runBlocking") || Role.of(call) == Role.TEST) {
            return false;
        }
        TreePath scope = Jobs.scopeOf(code, call);
        if (scope != null) {
            return Origins.of(code, scope).stream().allMatch(this::isParallelScope) && !isInTest(call.path());
        }
        return call.is(Weft.COROUTINES, "future") || call.is(Weft.TEST, "realTime") || isParallelAt(call.path());
    }

    private boolean isParallelAt(TreePath path) {
        TreePath function = Paths.functionOf(path);
        if (!asked.add(function.getLeaf())) {
            return false;
        }
        Block block = code.blockOf(function);
        if (block != null) {
            return block.role() == Role.THREAD || isParallel(block.call());
        }
        if (function.getLeaf() instanceof ExpressionTree) { // a lambda, of which only its place is known
            return isParallelAt(function.getParentPath());
        }
        List<Call> callers = code.callsOf(code.elementOf(function));
        return callers.isEmpty() || callers.stream().anyMatch(caller -> isParallelAt(caller.path()));
    }

    /** In virtual time coroutines run one at a time, whatever their dispatcher. */
    private boolean isInTest(TreePath path) {
        for (TreePath outer = path; outer != null; outer = outer.getParentPath()) {
            Block block = code.blockOf(outer);
            if (block != null && (block.role() == Role.TEST || block.call().is(Weft.TEST, "realTime"))) {
                return block.role() == Role.TEST;
            }
        }
        return false;
    }

    private boolean isParallelScope(TreePath origin) {
        Call maker = code.callAt(origin);
        if (maker != null && maker.is(Weft.COROUTINES, "currentScope")) {
            return isParallelAt(origin);
        }
        return maker != null
                && maker.is(Weft.SCOPE, Set.of("create", "supervised", "global"))
                && ofArguments(code, maker) != Says.MAYBE_SERIAL;
    }

    private Says ofContext(TreePath context) {
        Says says = Says.NOTHING;
        for (TreePath origin : Origins.of(code, context)) {
            // A context may be made from itself, as in context = context.plus(name).
            Says next = asked.add(origin.getLeaf()) ? ofOrigin(origin) : Says.NOTHING;
            says = next.compareTo(says) > 0 ? next : says;
        }
        return says;
    }

    private Says ofOrigin(TreePath origin) {
        VariableElement named = code.variableOf(origin);
        if (named != null && Code.ownerOf(named).equals(Weft.DISPATCHERS)) {
            return named.getSimpleName().contentEquals("UNCONFINED") ? Says.MAYBE_SERIAL : Says.PARALLEL;
        }
        Call maker = code.callAt(origin);
        TreePath base = maker == null ? null : maker.receiver();
        if (maker != null && base != null && maker.is(Weft.DISPATCHER, "limitedParallelism")) {
            return isOne(code, maker.arguments().get(0)) ? Says.MAYBE_SERIAL : ofContext(base);
        }
        if (maker != null && base != null && maker.is(Weft.CONTEXT, "plus")) {
            Says added = ofArguments(maker);
            return added == Says.NOTHING ? ofContext(base) : added;
        }
        boolean mayHaveDispatcher = code.hasType(origin, Weft.DISPATCHER)
                || Code.nameOf(code.typeOf(origin)).equals(Weft.CONTEXT);
        return mayHaveDispatcher && !(maker != null && maker.is(Weft.CONTEXT, Set.of("of", "empty")))
                ? Says.MAYBE_SERIAL
                : Says.NOTHING;
    }
}
