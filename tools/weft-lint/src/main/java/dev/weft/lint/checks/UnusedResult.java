package dev.weft.lint.checks;

import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.util.TreePath;
import dev.weft.lint.code.Call;
import dev.weft.lint.code.Code;
import dev.weft.lint.code.Paths;
import dev.weft.lint.code.Role;
import dev.weft.lint.code.Weft;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/** A result that is dropped, though the call is of no use without it, or may have failed. */
final class UnusedResult implements Check {
    /** The functions that a test hands to {@code assertThrows} and the like. Their call is not meant to return. */
    private static final Set<String> EXPECTED_TO_THROW = Set.of(
            "org.junit.jupiter.api.function.Executable",
            "org.junit.function.ThrowingRunnable",
            "org.testng.Assert.ThrowingRunnable",
            "org.assertj.core.api.ThrowableAssert.ThrowingCallable");

    @Override
    public void run(Code code, Reporter reporter) {
        for (Call call : code.calls()) {
            String message = isDropped(code, call) ? messageFor(code, call) : null;
            if (message != null && !isForATest(code, call)) {
                reporter.warn(call.path(), message);
            }
        }
    }

    private static @Nullable String messageFor(Code code, Call call) {
        if (call.is(Weft.SEND_CHANNEL, "trySend") || call.is(Weft.MUTABLE_SHARED_FLOW, "tryEmit")) {
            String waiting = call.name().equals("trySend") ? "send" : "emit";
            return Capacity.canBeFull(code, call.receiver())
                    ? call + " returns false when there is no room, and the value is then lost; check the answer, use "
                            + waiting + "(), or write var _ = if it may be lost"
                    : null;
        }
        // The declared type, since the likes of Map.put only hand back what somebody else has made.
        TypeMirror result = call.method().getReturnType();
        if (result.getKind() == TypeKind.TYPEVAR
                && !call.isReference()
                && Role.of(call).opensScope()) {
            result = code.typeOf(call.path());
        }
        if (Code.isA(result, Weft.SHARED_FLOW)) {
            return "the flow that " + call + " returns is dropped, so its values reach nobody; keep it, and collect it";
        }
        if (Code.isA(result, Weft.FLOW)) {
            return "the flow that " + call + " returns is dropped, so it never runs; collect it, or use it in place of "
                    + "the flow that it was made from";
        }
        if (Code.isA(result, Weft.DEFERRED)) {
            return "the Deferred that " + call + " returns is dropped, so nobody gets its result, or its failure if "
                    + "the scope supervises; await it, or use launch";
        }
        return Code.isA(result, Weft.RETRY)
                ? "the policy that " + call + " returns is dropped, and a Retry never changes; pass the result to retry"
                : null;
    }

    private static boolean isDropped(Code code, Call call) {
        if (call.isReference()) {
            return returnsNothing(code, call.path());
        }
        TreePath consumer = call.path().getParentPath();
        return consumer.getLeaf() instanceof ExpressionStatementTree
                || (consumer.getLeaf() instanceof LambdaExpressionTree
                        && call.method().getReturnType().getKind() != TypeKind.VOID
                        && returnsNothing(code, consumer));
    }

    private static boolean returnsNothing(Code code, TreePath function) {
        if (code.typeOf(function) instanceof DeclaredType type) {
            for (Element member : code.membersOf((TypeElement) type.asElement())) {
                if (member instanceof ExecutableElement method
                        && method.getModifiers().contains(Modifier.ABSTRACT)
                        && method.getReturnType().getKind() == TypeKind.VOID) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Whether a test expects the call to throw, or only describes it to a mock. */
    private static boolean isForATest(Code code, Call call) {
        Call before = call.receiver() == null ? null : code.callAt(call.receiver());
        return (before != null && before.owner().startsWith("org.mockito."))
                || EXPECTED_TO_THROW.contains(Code.nameOf(code.typeOf(Paths.functionOf(call.path()))));
    }
}
