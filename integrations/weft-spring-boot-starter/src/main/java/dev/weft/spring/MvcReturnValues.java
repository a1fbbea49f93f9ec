package dev.weft.spring;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.DeferredResultProcessingInterceptor;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;

/** Teaches Spring MVC Weft's return types, without touching the registry that it shares with the whole JVM. */
final class MvcReturnValues implements BeanPostProcessor {
    private final ObjectProvider<ResponseJobs> jobs;

    MvcReturnValues(ObjectProvider<ResponseJobs> jobs) {
        this.jobs = jobs;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof RequestMappingHandlerAdapter adapter) {
            var registry = new ExtendedRegistry(adapter.getReactiveAdapterRegistry());
            ReturnValues.register(registry, jobs.getObject(), MvcReturnValues::endingWithRequest);
            adapter.setReactiveAdapterRegistry(registry);
        }
        return bean;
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
