package dev.weft.grpc;

import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.isInCoroutine;

import dev.weft.ContextPropagator;
import dev.weft.CoroutineContext;
import dev.weft.Job;
import dev.weft.ThreadContextElement;
import io.grpc.Context;
import org.jspecify.annotations.Nullable;

/** The gRPC context of one coroutine, which begins as that of its launcher. */
final class CarriedContext implements ThreadContextElement<Context> {
    private static final CoroutineContext.Key<CarriedContext> KEY = new CoroutineContext.Key<>("io.grpc.Context");

    /** Guarded by the class. */
    private static boolean registered;

    private Context context;

    /** Whether the context is that of a service method that does not use {@link Rpc}, and the coroutine has yet to begin. */
    private boolean mayOutliveItsCall;

    /** The outermost job around the launcher, until the coroutine begins. */
    private @Nullable Job launchersRoot;

    private CarriedContext(Context context) {
        this.context = context;
        mayOutliveItsCall = CallContexts.isOfPlainServiceMethod(context);
        launchersRoot = mayOutliveItsCall ? callersRoot() : null;
    }

    private static @Nullable Job callersRoot() {
        Job root = isInCoroutine() ? currentJob() : null;
        while (root != null && root.parent() instanceof Job parent) {
            root = parent;
        }
        return root;
    }

    static synchronized void register() {
        if (!registered) {
            ContextPropagator.register(CarriedContext::capture);
            registered = true;
        }
    }

    private static @Nullable CarriedContext capture() {
        Context current = Context.current();
        return current.equals(Context.ROOT) ? null : new CarriedContext(current);
    }

    /** gRPC cancels a call's context when the call ends. Work in a scope that the method has not opened must outlast that. */
    @Override
    public Context updateThreadContext() {
        if (mayOutliveItsCall && (launchersRoot == null || !launchersRoot.equals(callersRoot()))) {
            context = context.fork();
        }
        mayOutliveItsCall = false;
        launchersRoot = null;
        return context.attach();
    }

    /** On a thread-bound dispatcher this also runs at each wait, where the body may have attached another context. */
    @Override
    public void restoreThreadContext(Context previous) {
        context = Context.current();
        context.detach(previous);
    }

    @Override
    public CoroutineContext.Key<?> key() {
        return KEY;
    }
}
