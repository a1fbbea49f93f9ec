package dev.weft.spring;

import static dev.weft.Coroutines.awaitCancellation;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.CompletableJob;
import dev.weft.CoroutineScope;
import dev.weft.Deferred;
import dev.weft.Job;
import dev.weft.flow.Flow;
import dev.weft.flow.MutableStateFlow;
import java.io.IOException;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.reactor.netty.autoconfigure.NettyReactiveWebServerAutoConfiguration;
import org.springframework.boot.tomcat.autoconfigure.servlet.TomcatServletWebServerAutoConfiguration;
import org.springframework.boot.webflux.autoconfigure.HttpHandlerAutoConfiguration;
import org.springframework.boot.webflux.autoconfigure.WebFluxAutoConfiguration;
import org.springframework.boot.webmvc.autoconfigure.DispatcherServletAutoConfiguration;
import org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Hooks;

/** A graceful shutdown of each real server, with responses of every kind under way. */
class ShutdownTest {
    @RestController
    @ImportAutoConfiguration(WeftAutoConfiguration.class)
    static class Streams {
        final Semaphore started = new Semaphore(0);
        final CompletableJob mayFinish = CompletableJob.create();
        final MutableStateFlow<Shop.Item> state = MutableStateFlow.of(new Shop.Item(0));

        @GetMapping("/endless")
        Flow<Shop.Item> endless() {
            return Flow.flow(out -> {
                out.emit(new Shop.Item(1));
                started.release();
                awaitCancellation();
            });
        }

        @GetMapping(path = "/quiet", produces = WebContract.EVENTS)
        Flow<Shop.Item> quiet() {
            return Flow.flow(_ -> {
                started.release();
                awaitCancellation();
            });
        }

        @GetMapping("/hot")
        Flow<Shop.Item> hot() {
            started.release();
            return state;
        }

        @GetMapping("/finite")
        Flow<Shop.Item> finite() {
            return Flow.flow(out -> {
                out.emit(new Shop.Item(1));
                started.release();
                mayFinish.join();
                out.emit(new Shop.Item(2));
            });
        }
    }

    @ImportAutoConfiguration({
        TomcatServletWebServerAutoConfiguration.class,
        DispatcherServletAutoConfiguration.class,
        WebMvcAutoConfiguration.class
    })
    static class Mvc {}

    @ImportAutoConfiguration({
        NettyReactiveWebServerAutoConfiguration.class,
        HttpHandlerAutoConfiguration.class,
        WebFluxAutoConfiguration.class
    })
    static class WebFlux {}

    @AfterAll
    static void removeReactorsHook() {
        Hooks.disableAutomaticContextPropagation();
    }

    /** The server's own grace is longer than the test may take. */
    private static ConfigurableApplicationContext start(WebApplicationType stack, String events, String streams) {
        return new SpringApplicationBuilder(
                        Streams.class, stack == WebApplicationType.SERVLET ? Mvc.class : WebFlux.class)
                .web(stack)
                .run(
                        "--server.shutdown=graceful",
                        "--spring.lifecycle.timeout-per-shutdown-phase=10m",
                        "--weft.shutdown.events=" + events,
                        "--weft.shutdown.streams=" + streams,
                        "--logging.level.org.apache.catalina=off",
                        "--logging.level.org.springframework.web=off",
                        "--logging.level.reactor.netty=off");
    }

    private static Deferred<String> request(ConfigurableApplicationContext application, String path, String type)
            throws InterruptedException {
        Client client = Client.of(application);
        Deferred<String> answer = CoroutineScope.global().async(() -> {
            try {
                return client.answer(path, "Accept", type);
            } catch (IOException _) {
                return "broken off";
            }
        });
        application.getBean(Streams.class).started.acquire();
        return answer;
    }

    @ParameterizedTest
    @ValueSource(strings = {"SERVLET", "REACTIVE"})
    @Timeout(60)
    void endlessStreamsEndAndAnArrayIsFinished(WebApplicationType stack) throws Exception {
        var application = start(stack, "0s", "0s");
        Streams streams = application.getBean(Streams.class);
        var events = request(application, "/endless", WebContract.EVENTS);
        var quiet = request(application, "/quiet", "*/*");
        var lines = request(application, "/endless", WebContract.NDJSON);
        var array = request(application, "/finite", "application/json");

        Job closing = CoroutineScope.global().launch(application::close);

        assertThat(events.await()).isEqualTo("200 data: {\"id\":1}\n\n");
        assertThat(quiet.await()).isEqualTo("200 ");
        assertThat(lines.await()).isEqualTo("broken off");
        streams.mayFinish.complete();
        assertThat(array.await()).isEqualTo("200 [{\"id\":1},{\"id\":2}]");
        closing.join();
    }

    @ParameterizedTest
    @ValueSource(strings = {"SERVLET", "REACTIVE"})
    @Timeout(60)
    void hotFlowEndsAtOnceAndFiniteStreamsHaveTheirGrace(WebApplicationType stack) throws Exception {
        var application = start(stack, "10m", "10m");
        Streams streams = application.getBean(Streams.class);
        var hot = request(application, "/hot", WebContract.EVENTS);
        var events = request(application, "/finite", WebContract.EVENTS);
        var lines = request(application, "/finite", WebContract.NDJSON);

        Job closing = CoroutineScope.global().launch(application::close);

        assertThat(hot.await()).startsWith("200 ");
        streams.mayFinish.complete();
        assertThat(events.await()).isEqualTo("200 data: {\"id\":1}\n\ndata: {\"id\":2}\n\n");
        assertThat(lines.await()).isEqualTo("200 {\"id\":1}\n{\"id\":2}\n");
        closing.join();
    }
}
