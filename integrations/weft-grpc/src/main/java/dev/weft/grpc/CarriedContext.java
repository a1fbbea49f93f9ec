package dev.weft.grpc;

import dev.weft.ContextPropagator;
import dev.weft.CoroutineContext;
import dev.weft.ThreadContextElement;
import io.grpc.Context;
import org.jspecify.annotations.Nullable;

/** The gRPC context of one coroutine, which begins as that of its launcher. */
final class CarriedContext implements ThreadContextElement<Context> {
    private static final CoroutineContext.Key<CarriedContext> KEY = new CoroutineContext.Key<>("io.grpc.Context");

    /** Guarded by the class. */
    private static boolean registered;

    private Context context;

    private CarriedContext(Context context) {
        this.context = context;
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

    @Override
    public Context updateThreadContext() {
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
