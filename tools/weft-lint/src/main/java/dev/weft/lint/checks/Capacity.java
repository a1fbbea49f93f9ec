package dev.weft.lint.checks;

import com.sun.source.tree.MethodTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.weft.lint.code.Block;
import dev.weft.lint.code.Call;
import dev.weft.lint.code.Code;
import dev.weft.lint.code.Origins;
import dev.weft.lint.code.Paths;
import dev.weft.lint.code.Weft;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/** Tells whether a channel or a shared flow can refuse a value for lack of room. */
final class Capacity {
    private Capacity() {}

    /** True if it is made with a limit, or if the code accepts any that it is given. False if another class has made it. */
    static boolean canBeFull(Code code, @Nullable TreePath target) {
        return target != null
                && !code.hasType(target, Weft.STATE_FLOW)
                && Origins.of(code, target).stream().anyMatch(origin -> originCanBeFull(code, origin));
    }

    private static boolean originCanBeFull(Code code, TreePath origin) {
        if (code.hasType(origin, Weft.STATE_FLOW)) {
            return false;
        }
        if (origin.getLeaf() instanceof VariableTree) {
            Element variable = code.elementOf(origin);
            Block block = code.blockOf(Paths.functionOf(origin));
            if (variable == null || variable.getKind() != ElementKind.PARAMETER) {
                return variable != null && variable.getKind() == ElementKind.FIELD;
            }
            return block == null
                    ? Paths.functionOf(origin).getLeaf() instanceof MethodTree
                    : producerCanBeFull(code, block.call());
        }
        Call maker = code.callAt(origin);
        if (maker == null) {
            return false;
        }
        if (maker.is(Weft.CHANNEL, "actor")) {
            return producerCanBeFull(code, maker);
        }
        return (maker.is(Weft.CHANNEL, Set.of("buffered", "rendezvous", "withDemand"))
                        || maker.is(Weft.MUTABLE_SHARED_FLOW, "create"))
                && !neverFills(code, maker);
    }

    private static boolean producerCanBeFull(Code code, Call producer) {
        if (producer.is(Weft.FLOW, Set.of("channelFlow", "callbackFlow"))) {
            return !isFollowedByEndlessBuffer(code, producer);
        }
        return producer.arguments().stream()
                .anyMatch(argument -> code.hasType(argument, Weft.CHANNEL) && canBeFull(code, argument));
    }

    /** Adjacent buffers and {@code flowOn} share the flow's own channel. */
    private static boolean isFollowedByEndlessBuffer(Code code, Call flow) {
        for (Call next : code.calls()) {
            TreePath receiver = next.receiver();
            if (receiver != null
                    && next.is(Weft.FLOW, Set.of("buffer", "conflate", "flowOn"))
                    && flow.isBefore(next)
                    && Origins.assigned(code, receiver).stream().anyMatch(origin -> code.callAt(origin) == flow)
                    && (next.name().equals("conflate")
                            || neverFills(code, next)
                            || isFollowedByEndlessBuffer(code, next))) {
                return true;
            }
        }
        return false;
    }

    /** Whether the arguments name an endless capacity, or an overflow that is not known to be {@code SUSPEND}. */
    private static boolean neverFills(Code code, Call maker) {
        for (TreePath argument : maker.arguments()) {
            VariableElement named = code.variableOf(argument);
            if (code.hasType(argument, "dev.weft.channel.Overflow")
                    ? named == null || !named.getSimpleName().contentEquals("SUSPEND")
                    : named != null && Integer.valueOf(Integer.MAX_VALUE).equals(named.getConstantValue())) {
                return true;
            }
        }
        return false;
    }
}
