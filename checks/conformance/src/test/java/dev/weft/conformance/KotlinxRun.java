package dev.weft.conformance;

import dev.weft.conformance.Operator.Kind;
import java.util.List;
import kotlinx.coroutines.flow.Flow;

/** Runs a chain on kotlinx.coroutines. A part that cannot fail is plain kotlinx, with none of Weft's failure rules. */
final class KotlinxRun {
    private KotlinxRun() {}

    static List<String> trace(Chain chain, long limit) {
        var kotlinx = new Kotlinx();
        var trace = new Trace(kotlinx::now);
        kotlinx.collect(build(kotlinx, chain, false), limit, trace::add);
        return trace.events;
    }

    private static Flow<Integer> build(Kotlinx kotlinx, Chain chain, boolean fusesWithNext) {
        Operator operator = chain.operator();
        List<Flow<Integer>> inputs = chain.inputs().stream()
                .map(input -> build(kotlinx, input, operator.kind == Kind.FUSING))
                .toList();
        boolean inputMayFail = chain.inputs().stream().anyMatch(Chain::mayFail);
        Flow<Integer> flow = kotlinx.operator(
                operator.name(), chain.n(), inputs, new Delays(chain.salt(), kotlinx::now), inputMayFail);
        return inputMayFail && operator.endsInChannel() && !fusesWithNext ? kotlinx.drainedBeforeFailure(flow) : flow;
    }
}
