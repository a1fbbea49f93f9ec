package dev.weft.notes;

import io.github.resilience4j.circuitbreaker.annotation.CircuitBreaker;
import org.springframework.stereotype.Service;
import org.springframework.web.client.RestClient;

@Service
class Remote {
    private final RestClient client;

    Remote(RestClient.Builder builder) {
        client = builder.build();
    }

    @CircuitBreaker(name = "remote")
    String get(int port, String path) {
        return String.valueOf(
                client.get().uri("http://127.0.0.1:" + port + path).retrieve().body(String.class));
    }
}
