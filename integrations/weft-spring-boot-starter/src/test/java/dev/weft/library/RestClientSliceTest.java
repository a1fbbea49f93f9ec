package dev.weft.library;

import static dev.weft.Coroutines.withTimeout;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.client.match.MockRestRequestMatchers.requestTo;
import static org.springframework.test.web.client.response.MockRestResponseCreators.withSuccess;

import dev.weft.CoroutineScope;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.restclient.test.autoconfigure.RestClientTest;
import org.springframework.context.annotation.Import;
import org.springframework.http.MediaType;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.web.client.ExpectedCount;
import org.springframework.test.web.client.MockRestServiceServer;
import org.springframework.web.client.RestClient;

@RestClientTest
@Import(RestClientSliceTest.Catalogue.class)
@DirtiesContext
class RestClientSliceTest {
    static class Catalogue {
        final RestClient client;
        final CoroutineScope scope;

        Catalogue(RestClient.Builder builder, CoroutineScope scope) {
            this.client = builder.build();
            this.scope = scope;
        }

        String title() {
            return withTimeout(
                    Duration.ofMinutes(1),
                    () -> client.get().uri("/title").retrieve().body(String.class));
        }
    }

    @Test
    void clientTalksToTheSlicesServer(@Autowired MockRestServiceServer server, @Autowired Catalogue catalogue) {
        server.expect(ExpectedCount.twice(), requestTo("/title")).andRespond(withSuccess("Emma", MediaType.TEXT_PLAIN));

        assertThat(catalogue.title()).isEqualTo("Emma");
        assertThat(catalogue.scope.async(catalogue::title).await()).isEqualTo("Emma");
    }
}
