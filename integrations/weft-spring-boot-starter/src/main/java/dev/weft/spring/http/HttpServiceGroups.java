package dev.weft.spring.http;

import org.springframework.beans.DirectFieldAccessor;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.support.RestClientHttpServiceGroupConfigurer;

/**
 * Makes the clients of {@code @ImportHttpServices} cancellable. Spring makes their builders itself, and a builder has no
 * getter for its request factory. Having no order, this follows the configurers that set one.
 */
final class HttpServiceGroups implements RestClientHttpServiceGroupConfigurer {
    @Override
    public void configureGroups(Groups<RestClient.Builder> groups) {
        groups.forEachClient((_, builder) -> {
            var fields = new DirectFieldAccessor(builder);
            if (fields.isReadableProperty("requestFactory")
                    && fields.getPropertyValue("requestFactory") instanceof ClientHttpRequestFactory factory) {
                builder.requestFactory(CancellableRequests.of(factory));
            }
        });
    }
}
