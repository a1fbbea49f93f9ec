package dev.weft.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webflux.test.autoconfigure.WebFluxTest;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.web.reactive.server.WebTestClient;
import reactor.core.publisher.Hooks;

@WebFluxTest(Desk.class)
@WithMockUser("ada")
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SAME_THREAD)
@DirtiesContext
class WebFluxSliceTest {
    @Autowired
    WebTestClient client;

    @AfterAll
    static void removeReactorsHook() {
        Hooks.disableAutomaticContextPropagation();
    }

    private String body(String path) {
        return client.mutate()
                .responseTimeout(Duration.ofMinutes(1))
                .build()
                .get()
                .uri(path)
                .exchange()
                .expectBody(String.class)
                .returnResult()
                .getResponseBody();
    }

    @Test
    void childHasTheUser() {
        assertThat(body("/user")).isEqualTo("ada");
    }

    @Test
    void timeoutIsA504() {
        assertThat(body("/slow")).contains("504");
    }

    @Test
    void flowAndDeferredAreSent() {
        assertThat(body("/numbers")).isEqualTo("[1,2]");
        assertThat(body("/number")).isEqualTo("7");
    }
}
