package dev.weft.spring.web;

import static org.springframework.web.context.request.RequestAttributes.SCOPE_REQUEST;

import dev.weft.ContextPropagator;
import dev.weft.CoroutineContext;
import dev.weft.ThreadContextElement;
import dev.weft.spring.support.ThreadValue;
import io.micrometer.context.ContextRegistry;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestAttributesThreadLocalAccessor;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Gives each coroutine its launcher's servlet request, and with that the request and session scopes. */
final class RequestPropagation implements ContextPropagator {
    private static final CoroutineContext.Key<ThreadValue<?>> KEY = new CoroutineContext.Key<>("Request");
    private static final String ATTRIBUTE = SharedRequest.class.getName();

    @Override
    public @Nullable ThreadContextElement<?> capture() {
        RequestAttributes current = RequestContextHolder.getRequestAttributes();
        if (current == null || isCarriedByApplication()) {
            return null;
        }
        return new ThreadValue<RequestAttributes>(
                KEY,
                RequestContextHolder::getRequestAttributes,
                RequestContextHolder::setRequestAttributes,
                current instanceof ServletRequestAttributes servlet ? shared(servlet) : current);
    }

    private static boolean isCarriedByApplication() {
        return ContextRegistry.getInstance().getThreadLocalAccessors().stream()
                .anyMatch(RequestAttributesThreadLocalAccessor.class::isInstance);
    }

    private static RequestAttributes shared(ServletRequestAttributes launcher) {
        if (launcher instanceof SharedRequest) {
            return launcher;
        }
        try {
            if (launcher.getAttribute(ATTRIBUTE, SCOPE_REQUEST) instanceof SharedRequest known
                    && known.isOf(launcher)) {
                return known;
            }
            SharedRequest shared = SharedRequest.of(launcher);
            launcher.setAttribute(ATTRIBUTE, shared, SCOPE_REQUEST);
            SharedRequestScope.prepare(launcher);
            return shared;
        } catch (IllegalStateException _) {
            return launcher; // its request has ended, and it tells the coroutine so as it would tell the launcher
        }
    }
}
