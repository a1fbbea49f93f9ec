package dev.weft.lint.checks;

import com.sun.source.util.TreePath;
import dev.weft.lint.code.Block;
import dev.weft.lint.code.Call;
import dev.weft.lint.code.Code;
import dev.weft.lint.code.Paths;
import dev.weft.lint.code.Weft;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/** A flow that emits from another coroutine, thread or context than the one that collects it. */
final class EmitElsewhere implements Check {
    @Override
    public void run(Code code, Reporter reporter) {
        for (Call call : code.calls()) {
            if (call.is(Weft.FLOW_COLLECTOR, Set.of("emit", "emitAll"))) {
                check(code, call, call.receiver(), new HashSet<>(), reporter);
            }
        }
    }

    /** Checks a call that emits to that collector, and then the callers that hand the collector to its method. */
    private static void check(
            Code code, Call call, @Nullable TreePath collector, Set<VariableElement> seen, Reporter reporter) {
        VariableElement variable = code.variableOf(collector);
        TreePath declaration = code.declarationOf(variable);
        if (variable == null || declaration == null) {
            return;
        }
        TreePath owner = Paths.functionOf(declaration);
        for (TreePath function = call.function(); function.getLeaf() != owner.getLeaf(); ) {
            Block block = code.blockOf(function);
            if (block == null || !Paths.isWithin(block.call().path(), owner.getLeaf())) {
                return;
            }
            String message = messageFor(block);
            if (message != null) {
                reporter.warn(call.path(), message);
                return;
            }
            function = block.call().function();
        }
        for (Call caller : seen.add(variable) ? code.callsOf(code.elementOf(owner)) : List.<Call>of()) {
            int position = caller.method().getParameters().indexOf(variable);
            if (position >= 0 && position < caller.arguments().size()) {
                check(code, caller, caller.arguments().get(position), seen, reporter);
            }
        }
    }

    private static @Nullable String messageFor(Block block) {
        if (block.call().is(Weft.COROUTINES, "withContext")) {
            return "this emits inside withContext(), which fails the flow with an IllegalStateException; "
                    + "emit after withContext has returned, or move the whole flow with flowOn";
        }
        return switch (block.role()) {
            case CHILD, AWAITED_CHILD, WORKERS, THREAD ->
                "this emits from another coroutine or thread, which fails with an IllegalStateException; "
                        + "build the flow with Flow.channelFlow, and send from there";
            default -> null;
        };
    }
}
