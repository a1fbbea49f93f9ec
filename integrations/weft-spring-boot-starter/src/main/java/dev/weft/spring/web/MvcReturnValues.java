package dev.weft.spring.web;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.weft.spring.support.ResponseJobs;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Collection;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.http.HttpHeaders;
import org.springframework.util.InvalidMimeTypeException;
import org.springframework.util.MimeType;
import org.springframework.util.MimeTypeUtils;
import org.springframework.util.StringUtils;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.DeferredResultProcessingInterceptor;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;

/** Teaches Spring MVC Weft's return types, without touching the registry that it shares with the whole JVM. */
final class MvcReturnValues implements BeanPostProcessor {
    private final ObjectProvider<ResponseJobs> jobs;
    private final ObjectProvider<ResponseShutdown> shutdown;

    MvcReturnValues(ObjectProvider<ResponseJobs> jobs, ObjectProvider<ResponseShutdown> shutdown) {
        this.jobs = jobs;
        this.shutdown = shutdown;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof RequestMappingHandlerAdapter adapter) {
            var registry = new ExtendedRegistry(adapter.getReactiveAdapterRegistry());
            ResponseShutdown closing = shutdown.getObject();
            ReturnValues.register(
                    registry,
                    jobs.getObject(),
                    (flow, values) -> closing.limit(flow, values, responseType()),
                    MvcReturnValues::endingWithRequest);
            adapter.setReactiveAdapterRegistry(registry);
        }
        return bean;
    }

    /** A response may have no type before its first value. Spring then goes by the mapping, and else by the client. */
    private static Supplier<@Nullable MimeType> responseType() {
        var attributes = (ServletRequestAttributes) RequestContextHolder.currentRequestAttributes();
        HttpServletRequest request = attributes.getRequest();
        HttpServletResponse response = requireNonNull(attributes.getResponse());
        Object produced = request.getAttribute(HandlerMapping.PRODUCIBLE_MEDIA_TYPES_ATTRIBUTE);
        String expected = produced instanceof Collection<?> types && !types.isEmpty()
                ? StringUtils.collectionToCommaDelimitedString(types)
                : request.getHeader(HttpHeaders.ACCEPT);
        return () -> {
            try {
                String sent = response.getContentType();
                return MimeTypeUtils.parseMimeTypes(sent != null ? sent : requireNonNullElse(expected, "")).stream()
                        .filter(type -> sent != null || type.getSubtype().matches("event-stream|.*ndjson|jsonl"))
                        .findFirst()
                        .orElse(null);
            } catch (IllegalStateException | InvalidMimeTypeException _) {
                return null; // the response has just ended, or Spring is about to refuse the request
            }
        };
    }

    /** Spring itself cancels only when a write fails or time runs out, not when the container reports an error. */
    private static Flux<?> endingWithRequest(Flux<?> values) {
        var request = (ServletRequestAttributes) RequestContextHolder.currentRequestAttributes();
        Disposable.Swap subscription = Disposables.swap();
        var interceptor = new DeferredResultProcessingInterceptor() {
            @Override
            public <T> void afterCompletion(NativeWebRequest completed, DeferredResult<T> result) {
                subscription.dispose();
            }
        };
        WebAsyncUtils.getAsyncManager(request.getRequest())
                .registerDeferredResultInterceptor(subscription, interceptor);
        return values.doOnSubscribe(started -> subscription.update(started::cancel))
                .contextCapture();
    }

    private static final class ExtendedRegistry extends ReactiveAdapterRegistry {
        private final ReactiveAdapterRegistry base;

        ExtendedRegistry(ReactiveAdapterRegistry base) {
            this.base = base;
        }

        @Override
        public @Nullable ReactiveAdapter getAdapter(@Nullable Class<?> type, @Nullable Object source) {
            ReactiveAdapter known = base.getAdapter(type, source);
            return known != null ? known : super.getAdapter(type, source);
        }
    }
}
