package dev.weft.spring.web;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.Ordered;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.reactive.DispatchExceptionHandler;
import org.springframework.web.reactive.HandlerAdapter;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.reactive.result.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebExceptionHandler;
import reactor.core.publisher.Mono;

/**
 * Gives exception handlers a child's exception in place of its wrapper.
 *
 * <p>WebFlux has no hook between a controller method that throws and the choice of its handler. So the method is called
 * through a stand-in for the controller, which throws the original.
 */
final class WebFluxUnwrapping implements HandlerAdapter, WebExceptionHandler, Ordered {
    private final Supplier<RequestMappingHandlerAdapter> adapter;
    private final Map<Class<?>, Optional<Subclass>> standIns = new ConcurrentHashMap<>();

    WebFluxUnwrapping(ObjectProvider<RequestMappingHandlerAdapter> adapters) {
        this.adapter =
                SingletonSupplier.of(() -> adapters.orderedStream().findFirst().orElseThrow())::obtain;
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE + 1;
    }

    @Override
    public boolean supports(Object handler) {
        return handler instanceof HandlerMethod;
    }

    @Override
    public Mono<HandlerResult> handle(ServerWebExchange exchange, Object handler) {
        return adapter.get()
                .handle(exchange, throwingOriginals((HandlerMethod) handler))
                .doOnNext(WebFluxUnwrapping::unwrapLaterFailures);
    }

    /** For a failure that no {@code ExceptionHandler} method has taken. */
    @Override
    public Mono<Void> handle(ServerWebExchange exchange, Throwable thrown) {
        return Mono.error(original(thrown));
    }

    private HandlerMethod throwingOriginals(HandlerMethod handler) {
        if (!canOverride(handler)) {
            return handler;
        }
        return standIns.computeIfAbsent(
                        handler.getBeanType(),
                        type -> Subclass.of(type, method -> method.getDeclaringClass() != Object.class))
                .<HandlerMethod>map(subclass -> new ThroughStandIn(handler, standIn(subclass, handler.getBean())))
                .orElse(handler);
    }

    private static boolean canOverride(HandlerMethod handler) {
        Method method = handler.getMethod();
        int modifiers = method.getModifiers();
        boolean samePackage = method.getDeclaringClass()
                .getPackage()
                .equals(handler.getBeanType().getPackage());
        return !Modifier.isFinal(modifiers)
                && (Modifier.isPublic(modifiers) || (samePackage && !Modifier.isPrivate(modifiers)));
    }

    private static Object standIn(Subclass subclass, Object controller) {
        return subclass.newInstance((_, method, arguments, _) -> {
            try {
                return AopUtils.invokeJoinpointUsingReflection(controller, method, arguments);
            } catch (CompletionException wrapper) {
                throw Failures.original(wrapper);
            }
        });
    }

    /** Those of a returned publisher. */
    private static void unwrapLaterFailures(HandlerResult result) {
        DispatchExceptionHandler handlers = result.getExceptionHandler();
        if (handlers != null) {
            result.setExceptionHandler((exchange, thrown) -> handlers.handleError(exchange, original(thrown)));
        }
    }

    private static Throwable original(Throwable thrown) {
        return thrown instanceof Exception exception ? Failures.original(exception) : thrown;
    }

    /** The call copies the field, which holds the stand-in. All else asks the getter, and gets the controller. */
    private static final class ThroughStandIn extends HandlerMethod {
        private final Object controller;

        ThroughStandIn(HandlerMethod handler, Object standIn) {
            super(handler, standIn, false);
            this.controller = handler.getBean();
        }

        @Override
        public Object getBean() {
            return controller;
        }
    }
}
