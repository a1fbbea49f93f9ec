package dev.weft.conformance;

import dev.weft.conformance.Operator.Kind;
import java.util.List;
import kotlinx.coroutines.flow.Flow;

/** Runs a chain on kotlinx.coroutines. A part that cannot fail is plain kotlinx, with none of Weft's failure rules. */
final class KotlinxRun {
    private KotlinxRun() {}

    /** Collects the chain, and cancels the collector at the limit. */
    static Trace trace(Chain chain, long limit) {
        var kotlinx = new Kotlinx();
        var trace = new Trace(kotlinx::now, limit);
        kotlinx.collect(build(kotlinx, chain, trace, false), limit, event -> trace.add("collector", event));
        return trace;
    }

    static Trace trace(Script script) {
        var kotlinx = new Kotlinx();
        var trace = new Trace(kotlinx::now);
        var run = new KotlinxScript(kotlinx, trace::add);
        for (Script.Buffer buffer : script.channels()) {
            run.addChannel(buffer.capacity(), buffer.overflow().name());
        }
        Script.Sharing sharing = script.sharing();
        if (sharing != null) {
            run.share(
                    build(kotlinx, sharing.source(), trace, false),
                    sharing.buffer() == null ? 0 : sharing.buffer().capacity(),
                    sharing.buffer() == null
                            ? null
                            : sharing.buffer().overflow().name(),
                    sharing.policy().name(),
                    sharing.stopTimeout(),
                    sharing.expiration(),
                    sharing.replay());
        }
        for (Script.Step step : script.steps()) {
            run.addStep(step.actor(), step.call().name(), step.target(), step.value(), step.before(), step.during());
        }
        run.run(Script.ACTORS, Script.END);
        return trace;
    }

    private static Flow<Integer> build(Kotlinx kotlinx, Chain chain, Trace trace, boolean fusesWithNext) {
        Operator operator = chain.operator();
        List<Flow<Integer>> inputs = chain.inputs().stream()
                .map(input -> build(kotlinx, input, trace, operator.kind == Kind.FUSING))
                .toList();
        Flow<Integer> flow = kotlinx.operator(
                operator.name(),
                chain.n(),
                inputs,
                new Delays(chain.salt(), kotlinx::now),
                () -> trace.watch(chain.label()),
                chain.inputs().stream().anyMatch(Chain::mayFail));
        return chain.mayFail() && operator.endsInChannel() && !fusesWithNext
                ? kotlinx.drainedBeforeFailure(flow)
                : flow;
    }
}
