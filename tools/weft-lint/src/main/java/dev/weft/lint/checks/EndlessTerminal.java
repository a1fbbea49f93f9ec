package dev.weft.lint.checks;

import com.sun.source.util.TreePath;
import dev.weft.lint.code.Call;
import dev.weft.lint.code.Code;
import dev.weft.lint.code.Origins;
import dev.weft.lint.code.Weft;
import java.util.List;
import java.util.Set;

/** A call that needs the end of a flow, on a flow that has none. */
final class EndlessTerminal implements Check {
    private static final Set<String> NEED_THE_END =
            Set.of("toList", "toSet", "count", "last", "lastOrNull", "reduce", "fold", "single");

    @Override
    public void run(Code code, Reporter reporter) {
        for (Call call : code.calls()) {
            TreePath flow = call.receiver();
            if (flow != null && needsTheEnd(call) && isHot(code, flow)) {
                String present = code.hasType(flow, Weft.STATE_FLOW) ? "value()" : "replayCache()";
                reporter.warn(
                        call.path(),
                        call
                                + " never returns a result, because a hot flow never ends; limit the flow first with take, "
                                + "takeWhile or takeUntil, or read " + present);
            }
        }
    }

    private static boolean needsTheEnd(Call call) {
        return call.is(Weft.FLOW, NEED_THE_END)
                || (call.is(Weft.FLOW, "collect")
                        && !call.method().getTypeParameters().isEmpty()); // the one that takes a Collector
    }

    private static boolean isHot(Code code, TreePath flow) {
        List<TreePath> origins = Origins.assigned(code, flow);
        return code.hasType(flow, Weft.SHARED_FLOW)
                || (!origins.isEmpty() && origins.stream().allMatch(origin -> code.hasType(origin, Weft.SHARED_FLOW)));
    }
}
