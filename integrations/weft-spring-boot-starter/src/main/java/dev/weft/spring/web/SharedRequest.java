package dev.weft.spring.web;

import dev.weft.spring.support.Proxies;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * A request as its coroutines see it. It lasts until the response is complete, which for a returned flow or deferred is
 * later than Spring's own attributes do. The container then reuses its objects for other clients, so every call on
 * them goes through a gate that closes first. The gate also lets in one coroutine at a time.
 */
final class SharedRequest extends ServletRequestAttributes {
    private static final AtomicLong IDS = new AtomicLong();

    private final ServletRequestAttributes launcher;
    private final Gate gate;
    private final AtomicBoolean ending = new AtomicBoolean();

    private SharedRequest(ServletRequestAttributes launcher, Gate gate) {
        super(
                gate.guard(HttpServletRequest.class, launcher.getRequest()),
                launcher.getResponse() instanceof HttpServletResponse response
                        ? gate.guard(HttpServletResponse.class, response)
                        : null);
        this.launcher = launcher;
        this.gate = gate;
    }

    /** Called on the launcher's thread. Spring never completes the attributes of a returned {@code Callable}. */
    static SharedRequest of(ServletRequestAttributes launcher) {
        HttpServletRequest request = launcher.getRequest();
        var shared = new SharedRequest(launcher, new Gate(request.getMethod() + " " + request.getRequestURI()));
        if (!shared.endWithAsyncProcessing()) {
            launcher.registerDestructionCallback(
                    SharedRequest.class.getName() + IDS.incrementAndGet(), shared::endWithDispatch, SCOPE_REQUEST);
        }
        return shared;
    }

    boolean isOf(ServletRequestAttributes attributes) {
        return launcher.equals(attributes);
    }

    @Override
    public @Nullable Object getAttribute(String name, int scope) {
        gate.check();
        return super.getAttribute(name, scope);
    }

    @Override
    public void setAttribute(String name, Object value, int scope) {
        gate.check();
        super.setAttribute(name, value, scope);
    }

    @Override
    public String toString() {
        return gate.request;
    }

    private void endWithDispatch() {
        if (!endWithAsyncProcessing()) {
            end();
        }
    }

    /** False if there is none. */
    private boolean endWithAsyncProcessing() {
        HttpServletRequest request = launcher.getRequest();
        try {
            if (!request.isAsyncStarted()) {
                return false;
            }
            request.getAsyncContext().addListener(new Completion());
            return true;
        } catch (IllegalStateException _) {
            return false; // it has just ended
        }
    }

    /** Destroys the beans that coroutines have made. */
    private void end() {
        if (ending.compareAndSet(false, true)) {
            try {
                requestCompleted();
            } finally {
                gate.close();
            }
        }
    }

    private final class Completion implements AsyncListener {
        @Override
        public void onComplete(AsyncEvent event) {
            end();
        }

        @Override
        public void onStartAsync(AsyncEvent event) {
            event.getAsyncContext().addListener(this); // a new round forgets the listeners
        }

        @Override
        public void onTimeout(AsyncEvent event) {}

        @Override
        public void onError(AsyncEvent event) {}
    }

    private static final class Gate {
        final String request;
        private boolean closed;

        Gate(String request) {
            this.request = request;
        }

        <T> T guard(Class<T> type, T target) {
            return Proxies.implementing(type, (self, method, arguments) -> switch (method.getName()) {
                case "equals" -> Proxies.isSame(self, arguments[0]);
                case "hashCode" -> System.identityHashCode(self);
                case "toString" -> request;
                default -> {
                    synchronized (this) {
                        check();
                        yield AopUtils.invokeJoinpointUsingReflection(target, method, arguments);
                    }
                }
            });
        }

        synchronized void check() {
            if (closed) {
                throw new IllegalStateException("The request " + request + ", in which this coroutine was launched, has"
                        + " ended. Read what the coroutine needs from the request before the launch. To give it no"
                        + " request at all, launch it with ContextPropagator.none()");
            }
        }

        synchronized void close() {
            closed = true;
        }
    }
}
