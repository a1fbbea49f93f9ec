package dev.weft.internal.kernel.scope;

import dev.weft.Cancellable;
import dev.weft.ContextPropagator;
import dev.weft.CoroutineContext;
import dev.weft.CoroutineContext.Element;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.util.Arguments;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The registered {@link ContextPropagator}s. */
@SuppressWarnings("ReferenceEquality")
public final class Propagators {
    private static final List<Registration> REGISTERED = new CopyOnWriteArrayList<>();

    private Propagators() {}

    public static Cancellable register(ContextPropagator propagator) {
        var registration = new Registration(Arguments.notNull(propagator, "propagator"));
        REGISTERED.add(registration);
        return registration;
    }

    /** What a coroutine in this context takes from the calling thread: the class loader alone, or a {@link Captured}. */
    static @Nullable Object capture(Context context) {
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        return REGISTERED.isEmpty() || crossesBarrier(context) ? loader : captureAll(loader);
    }

    private static @Nullable Object captureAll(@Nullable ClassLoader loader) {
        List<Element> elements = new ArrayList<>();
        for (Registration registration : REGISTERED) {
            if (registration.propagator.capture() instanceof Element element) {
                elements.add(element);
            }
        }
        return elements.isEmpty() ? loader : new Captured(loader, elements.toArray(Element[]::new));
    }

    /** A launcher that began behind the same barrier has only state of its own. */
    private static boolean crossesBarrier(Context context) {
        Barrier barrier = context.get(Barrier.KEY);
        return barrier != null
                && !(CoroutineRunner.current() instanceof CoroutineRunner launcher
                        && launcher.root() instanceof Coroutine coroutine
                        && coroutine.context().get(Barrier.KEY) == barrier);
    }

    /** A launcher's context class loader, and what the propagators found on its thread. */
    static final class Captured {
        final @Nullable ClassLoader loader;
        final Element[] elements;

        private Captured(@Nullable ClassLoader loader, Element[] elements) {
            this.loader = loader;
            this.elements = elements;
        }
    }

    /** See {@link ContextPropagator#none}. */
    public static final class Barrier implements Element {
        private static final CoroutineContext.Key<Barrier> KEY = new CoroutineContext.Key<>("NoPropagation");

        @Override
        public CoroutineContext.Key<?> key() {
            return KEY;
        }

        @Override
        public String toString() {
            return "NoPropagation";
        }
    }

    private static final class Registration implements Cancellable {
        private final ContextPropagator propagator;

        Registration(ContextPropagator propagator) {
            this.propagator = propagator;
        }

        @Override
        public void cancel() {
            REGISTERED.remove(this);
        }
    }
}
