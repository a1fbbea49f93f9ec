package dev.weft.spring.http;

import dev.weft.spring.support.Proxies;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.http.client.AbstractClientHttpRequestFactoryWrapper;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpRequestFactory;

/**
 * Makes the requests of a factory cancellable. This is no interceptor, since any interceptor makes Spring hold each
 * request's body in memory.
 */
record CancellableRequests(HttpLibrary library) implements MethodInterceptor {
    /** The factory keeps its class, for those who cast it to set a timeout. */
    static ClientHttpRequestFactory of(ClientHttpRequestFactory factory) {
        HttpLibrary library = HttpLibrary.of(factory);
        return library == null || isCancellable(factory)
                ? factory
                : (ClientHttpRequestFactory) Proxies.keepingClass(factory, new CancellableRequests(library));
    }

    private static boolean isCancellable(ClientHttpRequestFactory factory) {
        return Proxies.adviceOf(factory, CancellableRequests.class) != null
                || (factory instanceof AbstractClientHttpRequestFactoryWrapper wrapper
                        && isCancellable(wrapper.getDelegate()));
    }

    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        Object result = call.proceed();
        return result instanceof ClientHttpRequest request ? CancellableRequest.of(request, library) : result;
    }
}
