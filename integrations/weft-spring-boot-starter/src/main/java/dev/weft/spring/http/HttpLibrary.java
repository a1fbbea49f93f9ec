package dev.weft.spring.http;

import dev.weft.Coroutines;
import dev.weft.spring.support.Proxies;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.client.AbstractClientHttpRequestFactoryWrapper;
import org.springframework.http.client.ClientHttpRequestFactory;

/** The libraries beneath Spring's HTTP clients, by what an interrupt does to them. */
enum HttpLibrary {
    /** Apache's and {@code HttpURLConnection} block in sockets, which an interrupt ends only on a virtual thread. */
    SOCKETS("HttpComponents", "Simple"),

    /** An interrupt ends every call. */
    JDK("Jdk"),

    /** An interrupt ends every call, but a request that awaits its response keeps its connection. */
    JETTY("Jetty"),

    /** Some versions of Spring read its body on through an interrupt, until the stream is closed. */
    REACTOR("Reactor");

    @SuppressWarnings("ImmutableEnumChecker") // it is unmodifiable
    private final Set<String> factories;

    HttpLibrary(String... prefixes) {
        this.factories = Stream.of(prefixes)
                .map(prefix -> "org.springframework.http.client." + prefix + "ClientHttpRequestFactory")
                .collect(Collectors.toUnmodifiableSet());
    }

    /** Null for any other factory, such as a test's. */
    static @Nullable HttpLibrary of(ClientHttpRequestFactory factory) {
        if (factory instanceof AbstractClientHttpRequestFactoryWrapper wrapper) {
            return of(wrapper.getDelegate());
        }
        return Stream.of(values())
                .filter(library -> Proxies.isInstanceOfAny(factory, library.factories))
                .findFirst()
                .orElse(null);
    }

    /** Whether cancellation would not end the caller's wait for a response. */
    boolean sendsOnThroughInterrupt() {
        return this == SOCKETS && !Thread.currentThread().isVirtual() && Coroutines.isInCoroutine();
    }

    /** Whether cancellation would not end the caller's read of a body. */
    boolean readsOnThroughInterrupt() {
        return this == REACTOR ? Coroutines.isInCoroutine() : sendsOnThroughInterrupt();
    }
}
