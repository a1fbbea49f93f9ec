package dev.weft.grpc;

import static dev.weft.Coroutines.isInCoroutine;

import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.InternalServer;
import java.util.Objects;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;

/**
 * Decides what an outgoing call takes from the gRPC context around it.
 *
 * <p>A handler's job already has the cancellation and the deadline of its incoming call. So a coroutine's calls take
 * those from the job tree alone. If they took them from the context too, a status could overtake the cancellation,
 * cleanup in {@code nonCancellable} could make no call, and neither could work that outlives its handler.
 */
final class CallContexts {
    /** The context of the incoming call whose handler this is, or was launched by. */
    private static final Context.Key<Context> INCOMING = Context.key("weft-incoming-call");

    private CallContexts() {}

    static Context forHandler(Context incoming) {
        return incoming.withValue(INCOMING, incoming);
    }

    /** Whether it belongs to an incoming call that no handler of {@link Rpc} serves. gRPC puts its server into all of those. */
    static boolean isOfPlainServiceMethod(Context context) {
        return InternalServer.SERVER_CONTEXT_KEY.get(context) != null && INCOMING.get(context) == null;
    }

    /** A context for one call, which whoever makes the call must cancel in the end. */
    static Context.CancellableContext forOutgoingCall(@Nullable Deadline callers) {
        Context current = Context.current();
        Context incoming = INCOMING.get(current);
        if (incoming == null || !isInCoroutine()) {
            return limited(current, callers);
        }
        // A deadline or a cancellation that the handler's own code has added still counts.
        Deadline added = Objects.equals(current.getDeadline(), incoming.getDeadline()) ? null : current.getDeadline();
        Context.CancellableContext call = limited(current.fork(), earlier(callers, added));
        Context.CancellationListener relay = _ -> {
            if (!incoming.isCancelled()) {
                call.cancel(current.cancellationCause());
            }
        };
        current.addListener(relay, Runnable::run);
        call.addListener(_ -> current.removeListener(relay), Runnable::run);
        return call;
    }

    private static Context.CancellableContext limited(Context parent, @Nullable Deadline deadline) {
        return deadline == null ? parent.withCancellation() : parent.withDeadline(deadline, ForkJoinPool.commonPool());
    }

    private static @Nullable Deadline earlier(@Nullable Deadline one, @Nullable Deadline other) {
        if (one == null) {
            return other;
        }
        return other == null ? one : one.minimum(other);
    }
}
