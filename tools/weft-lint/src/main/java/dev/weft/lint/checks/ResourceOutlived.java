package dev.weft.lint.checks;

import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TryTree;
import com.sun.source.util.TreePath;
import dev.weft.lint.code.Block;
import dev.weft.lint.code.Call;
import dev.weft.lint.code.Code;
import dev.weft.lint.code.Paths;
import dev.weft.lint.code.Role;
import dev.weft.lint.code.Weft;
import java.util.List;
import javax.lang.model.element.Element;
import org.jspecify.annotations.Nullable;

/** A child that uses the resource of a {@code try}, which closes it without waiting for the child. */
final class ResourceOutlived implements Check {
    @Override
    public void run(Code code, Reporter reporter) {
        for (TreePath statement : code.tries()) {
            var tree = (TryTree) statement.getLeaf();
            var body = new TreePath(statement, tree.getBlock());
            for (Tree declared : tree.getResources()) {
                var resource = new TreePath(statement, declared);
                Element variable = code.elementOf(resource);
                if (variable == null || Code.isA(variable.asType(), Weft.SCOPE)) {
                    continue; // closing a scope waits for its children
                }
                for (TreePath use : code.usesOf(variable)) {
                    Call launch =
                            Paths.isWithin(use, body.getLeaf()) ? outlivingChild(code, use, resource, body) : null;
                    if (launch != null) {
                        reporter.warn(
                                launch.path(),
                                "this child uses " + variable.getSimpleName()
                                        + ", which the try may close while the child "
                                        + "still runs; put a coroutineScope inside the try, or open "
                                        + variable.getSimpleName() + " in the child");
                    }
                }
            }
        }
    }

    /** Goes outward from a use of the resource to the body of the try, and returns the launch that nothing waits for. */
    private static @Nullable Call outlivingChild(Code code, TreePath use, TreePath resource, TreePath body) {
        TreePath consumer = Paths.consumerOf(use);
        Call given = code.callAt(consumer);
        boolean isContext = given != null && Role.of(given) == Role.CHILD && code.hasType(use, Weft.CONTEXT);
        Call open = given != null && isContext && outlives(code, given, resource, body) ? given : null;
        TreePath function = Paths.functionOf(consumer.getLeaf() instanceof MemberReferenceTree ? consumer : use);
        while (Paths.isWithin(function, body.getLeaf())) {
            Block block = code.blockOf(function);
            if (block == null || !Paths.isWithin(block.call().path(), body.getLeaf())) {
                return null;
            }
            boolean escapes = open != null && !Jobs.isInEnclosingScope(code, open);
            if (block.role() == Role.CHILD && !escapes) {
                open = outlives(code, block.call(), resource, body) ? block.call() : null;
            } else if (block.role() != Role.IN_PLACE && block.role() != Role.REPEATED && !escapes) {
                open = null;
            }
            function = block.call().function();
        }
        return open;
    }

    private static boolean outlives(Code code, Call launch, TreePath resource, TreePath body) {
        TreePath scope = Jobs.scopeOf(code, launch);
        TreePath part = Paths.isWithin(launch.function(), body.getLeaf()) && !Jobs.isInEnclosingScope(code, launch)
                ? launch.function()
                : body;
        return (scope == null || !endsFirst(code, scope, resource, body))
                && !Jobs.mayBeAwaited(code, launch, body, call -> true)
                && !Jobs.mayBeAwaited(code, launch, part, call -> true)
                && !waitsForASign(code, launch, body);
    }

    /** Whether the scope is made after the resource, or is closed inside the try. */
    private static boolean endsFirst(Code code, TreePath scope, TreePath resource, TreePath body) {
        Element variable = code.variableOf(scope);
        TreePath declaration = code.declarationOf(variable);
        List<? extends Tree> resources = ((TryTree) body.getParentPath().getLeaf()).getResources();
        if (declaration != null
                && (Paths.isWithin(declaration, body.getLeaf())
                        || resources.indexOf(declaration.getLeaf()) > resources.indexOf(resource.getLeaf()))) {
            return true;
        }
        return variable != null
                && code.callsIn(body).stream()
                        .anyMatch(call -> code.variableOf(call.receiver()) == variable
                                && List.of("close", "shutdown", "job").contains(call.name()));
    }

    /** Whether the try goes on to wait for something that the child has, such as a channel or a latch, or for ever. */
    private static boolean waitsForASign(Code code, Call launch, TreePath body) {
        for (Call call : code.calls()) {
            if (!launch.isBefore(call) || !Paths.isWithin(call.path(), body.getLeaf())) {
                continue;
            }
            boolean waits = call.isWait()
                    || Jobs.isJoin(call)
                    || (call.owner().startsWith("java.util.concurrent.")
                            && List.of("await", "take", "acquire").contains(call.name()));
            if (call.is(Weft.COROUTINES, "awaitCancellation")
                    || call.is(Weft.SEND_CHANNEL, "awaitClose")
                    || call.is(Weft.TEST, "advanceUntilIdle")
                    || (waits
                            && code.usesOf(code.variableOf(call.receiver())).stream()
                                    .anyMatch(use ->
                                            Paths.isWithin(use, launch.path().getLeaf())))) {
                return true;
            }
        }
        return false;
    }
}
