package dev.weft.spring;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.uninterrupted;
import static dev.weft.Coroutines.withTimeout;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weft.Action;
import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.TimedOutException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.http.client.ClientHttpRequestFactoryBuilder;
import org.springframework.boot.http.client.HttpClientSettings;
import org.springframework.boot.http.client.autoconfigure.HttpClientAutoConfiguration;
import org.springframework.boot.http.client.autoconfigure.imperative.ImperativeHttpClientAutoConfiguration;
import org.springframework.boot.http.client.autoconfigure.service.HttpServiceClientPropertiesAutoConfiguration;
import org.springframework.boot.restclient.RestTemplateBuilder;
import org.springframework.boot.restclient.autoconfigure.RestClientAutoConfiguration;
import org.springframework.boot.restclient.autoconfigure.RestTemplateAutoConfiguration;
import org.springframework.boot.restclient.autoconfigure.service.HttpServiceClientAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.http.StreamingHttpOutputMessage;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.client.support.RestClientAdapter;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;
import org.springframework.web.service.registry.ImportHttpServices;

/** Each client that Boot's builders make, on each library, against a real server. */
@ParameterizedClass
@ValueSource(strings = {"http-components", "jetty", "reactor", "jdk", "simple"})
@Timeout(25) // less than Jetty's idle timeout
@SuppressWarnings("removal")
class HttpClientsTest {
    private static ConfigurableApplicationContext application;
    private static Upstream upstream;
    private static RestClient client;

    @Parameter
    String library;

    interface Remote {
        @GetExchange
        String get(URI uri);
    }

    @ImportAutoConfiguration({
        HttpClientAutoConfiguration.class,
        ImperativeHttpClientAutoConfiguration.class,
        RestClientAutoConfiguration.class,
        RestTemplateAutoConfiguration.class,
        HttpServiceClientPropertiesAutoConfiguration.class,
        HttpServiceClientAutoConfiguration.class
    })
    @ImportHttpServices(Remote.class)
    static class Beans {
        @Bean
        RestTemplate ownTemplate(ClientHttpRequestFactoryBuilder<?> factories) {
            var template = new RestTemplate(factories.build(PATIENT));
            template.getInterceptors().add((request, body, next) -> next.execute(request, body));
            return template;
        }
    }

    private static final HttpClientSettings PATIENT =
            HttpClientSettings.defaults().withReadTimeout(Duration.ofMinutes(10));

    @BeforeParameterizedClassInvocation
    static void start(String library) throws IOException {
        upstream = new Upstream();
        application = Applications.start(
                Beans.class,
                "spring.http.clients.imperative.factory=" + library,
                "spring.http.clients.read-timeout=10m");
        client = builder().build();
    }

    @AfterParameterizedClassInvocation
    static void stop() throws IOException {
        upstream.close();
        application.close();
    }

    private static RestClient.Builder builder() {
        return application.getBean(RestClient.Builder.class);
    }

    private static ClientHttpRequestFactory newFactory() {
        return application.getBean(ClientHttpRequestFactoryBuilder.class).build(PATIENT);
    }

    private static UnaryOperator<String> getter(RestClient client) {
        return url -> client.get().uri(url).retrieve().body(String.class);
    }

    private static Map<String, UnaryOperator<String>> everyClient() {
        RestTemplate built = application.getBean(RestTemplateBuilder.class).build();
        Remote adapted = HttpServiceProxyFactory.builderFor(RestClientAdapter.create(client))
                .build()
                .createClient(Remote.class);
        return Map.of(
                "RestClient", getter(client),
                "a mutated RestClient",
                        getter(client.mutate().bufferContent((_, _) -> true).build()),
                "a factory set later",
                        getter(builder()
                                .clone()
                                .apply(it -> it.requestFactory(newFactory()))
                                .build()),
                "RestTemplate", url -> built.getForObject(url, String.class),
                "a RestTemplate bean",
                        url -> application.getBean(RestTemplate.class).getForObject(url, String.class),
                "an HTTP interface", url -> adapted.get(URI.create(url)),
                "an imported HTTP interface",
                        url -> application.getBean(Remote.class).get(URI.create(url)));
    }

    /** Runs the check on a platform thread and on a virtual one. */
    private static void onBothThreads(Action<?> check) throws Exception {
        for (Thread.Builder kind : List.of(Thread.ofPlatform().daemon(), Thread.ofVirtual())) {
            var outcome = new FutureTask<>(() -> {
                check.run();
                return Thread.currentThread().isInterrupted();
            });
            kind.start(outcome);
            assertThat(outcome.get()).as("the interrupt flag").isFalse();
        }
    }

    /** Cancels the body once the server has stalled. It has to end as cancelled, and with no failure. */
    private static void assertCancellationEnds(String what, Upstream.Call call, Runnable body) {
        assertThatThrownBy(() -> coroutineScope(() -> {
                    Job job = currentJob();
                    CoroutineScope.global().launch(() -> {
                        call.stalled().await();
                        job.cancel();
                    });
                    body.run();
                }))
                .as(what)
                .isInstanceOf(CancellationException.class)
                .hasNoSuppressedExceptions();
    }

    @ParameterizedTest
    @ValueSource(strings = {"silent", "half"})
    void cancellationEndsTheCallOfEveryClient(String stall) throws Exception {
        var clients = everyClient();
        onBothThreads(() -> clients.forEach((name, get) -> {
            assertThat(coroutineScope(() -> get.apply(upstream.url("/large")))).hasSize(Upstream.LARGE);
            Upstream.Call call = upstream.expect(stall);
            assertCancellationEnds(name, call, () -> {
                var _ = get.apply(call.url());
            });
        }));
    }

    @Test
    void cancelledRequestHangsUp() throws Exception {
        onBothThreads(() -> {
            Upstream.Call call = upstream.expect("silent");
            assertCancellationEnds(
                    "a POST",
                    call,
                    () -> client.post().uri(call.url()).body("order").retrieve().body(String.class));
            call.hungUp().await();
        });
    }

    @Test
    void timeoutEndsAReadOfTheBodyAndHangsUp() throws Exception {
        onBothThreads(() -> {
            Upstream.Call call = upstream.expect("half");
            InputStream body = client.get().uri(call.url()).retrieve().body(InputStream.class);

            assertThatThrownBy(() -> withTimeout(Duration.ofMillis(50), () -> {
                        try (body) {
                            return body.readAllBytes();
                        }
                    }))
                    .isInstanceOf(TimedOutException.class)
                    .hasNoSuppressedExceptions();
            call.hungUp().await();
        });
    }

    @Test
    void cancellationEndsAnUploadThatIsNotRead() throws Exception {
        onBothThreads(() -> {
            Upstream.Call call = upstream.expect("deaf");
            assertCancellationEnds(
                    "an upload",
                    call,
                    () -> client.post()
                            .uri(call.url())
                            .body(out -> {
                                while (true) {
                                    out.write(new byte[100_000]);
                                }
                            })
                            .retrieve()
                            .toBodilessEntity());
        });
    }

    @Test
    void cancelledCallerDoesNotWaitForTheRestOfABodyThatItHasLeft() throws Exception {
        onBothThreads(() -> assertThatThrownBy(() -> coroutineScope(() -> client.get()
                        .uri(upstream.expect("half").url())
                        .exchange((_, response) -> {
                            assertThat(response.getBody().read()).isEqualTo('h');
                            currentJob().cancel();
                            return awaitCancellation();
                        })))
                .isInstanceOf(CancellationException.class));
    }

    @Test
    void uninterruptedCallRunsToItsEnd() throws Exception {
        onBothThreads(() -> {
            Upstream.Call call = upstream.expect("late");
            var answer = new AtomicReference<String>();

            var _ = catchThrowable(() -> coroutineScope(() -> {
                Job job = currentJob();
                CoroutineScope.global().launch(() -> {
                    call.stalled().await();
                    job.cancel();
                    call.mayAnswer().countDown();
                });
                answer.set(uninterrupted(() -> getter(client).apply(call.url())));
            }));

            assertThat(answer).hasValue("late");
        });
    }

    @Test
    void connectionIsUsedAgain() throws Exception {
        RestClient own = builder().build();
        onBothThreads(() -> coroutineScope(() -> assertThat(IntStream.range(0, 20)
                        .mapToObj(_ -> getter(own).apply(upstream.url("/port")))
                        .distinct())
                .hasSizeLessThan(20)));
    }

    @Test
    void uploadIsStreamedAndBodiesArriveWhole() throws Exception {
        String text = "0123456789".repeat(10_000);
        StreamingHttpOutputMessage.Body inPieces = out -> {
            out.write(text.getBytes(UTF_8), 0, 50_000);
            out.flush();
            for (byte next : text.substring(50_000).getBytes(UTF_8)) {
                out.write(next);
            }
        };
        onBothThreads(() -> coroutineScope(() -> {
            assertThat(client.post()
                            .uri(upstream.url("/framing"))
                            .body(inPieces)
                            .retrieve()
                            .body(String.class))
                    .isEqualTo("100000 chunked");
            String echoed = client.post()
                    .uri(upstream.url("/echo"))
                    .body(inPieces)
                    .exchange((_, response) -> {
                        InputStream in = response.getBody();
                        return (char) in.read()
                                + new String(in.readNBytes(4), UTF_8)
                                + new String(in.readAllBytes(), UTF_8);
                    });
            assertThat(echoed).isEqualTo(text);
        }));
    }

    @Test
    void applicationsCodeRunsOnTheThreadThatItWouldWithoutACoroutine() throws Exception {
        onBothThreads(() -> {
            Thread caller = Thread.currentThread();
            Supplier<List<Boolean>> onCaller = () -> {
                List<Boolean> seen = new CopyOnWriteArrayList<>();
                StreamingHttpOutputMessage.Body body = out -> {
                    seen.add(caller.equals(Thread.currentThread()));
                    // An empty body needs no demand, so it can end before the JDK's client has stored its subscriber.
                    out.write('x');
                };
                RestClient intercepted = client.mutate()
                        .requestInterceptor((request, bytes, next) -> {
                            seen.add(caller.equals(Thread.currentThread()));
                            return next.execute(request, bytes);
                        })
                        .build();
                intercepted.get().uri(upstream.url("/port")).retrieve().toBodilessEntity();
                client.post().uri(upstream.url("/echo")).body(body).retrieve().toBodilessEntity();
                return seen;
            };

            assertThat(coroutineScope(onCaller::get)).isEqualTo(onCaller.get());
        });
    }

    @Test
    void failureIsTheOneThatItWouldBeWithoutACoroutine() throws Exception {
        var failure = new IllegalArgumentException("cannot be written");
        Runnable post = () -> client.post()
                .uri(upstream.url("/echo"))
                .body(_ -> {
                    throw failure;
                })
                .retrieve()
                .toBodilessEntity();
        Class<?> expected = catchThrowable(post::run).getClass();

        onBothThreads(() -> assertThatThrownBy(() -> coroutineScope(post::run))
                .isExactlyInstanceOf(expected.asSubclass(Throwable.class)));
    }

    @Test
    void factoryKeepsItsClass() {
        assertThat(application.getBean(RestTemplateBuilder.class).build().getRequestFactory())
                .isInstanceOf(newFactory().getClass());
    }
}
