package dev.weft.spring;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitAll;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.withTimeout;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CoroutineScope;
import dev.weft.Deferred;
import dev.weft.Dispatchers;
import dev.weft.flow.Flow;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.time.Duration;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.task.TaskExecutionAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.restclient.autoconfigure.RestClientAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.core.Ordered;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.context.annotation.RequestScope;

/** The request, its scope and its locale in coroutines, on Tomcat's platform and virtual threads. */
@ParameterizedClass
@ValueSource(booleans = {false, true})
class RequestScopeTest {
    private static ConfigurableApplicationContext application;
    private static Client client;
    private static Pages pages;

    @Parameter
    boolean virtual;

    static class Basket implements DisposableBean {
        static final AtomicInteger MADE = new AtomicInteger();
        static final BlockingQueue<Integer> DESTROYED = new LinkedBlockingQueue<>();

        private final int id = MADE.incrementAndGet();

        @SuppressWarnings("ThreadPriorityCheck")
        Basket() {
            Thread.yield(); // lets the siblings ask too
        }

        public int id() {
            return id;
        }

        @Override
        public void destroy() {
            DESTROYED.add(id);
        }
    }

    @RestController
    static class Pages {
        final BlockingQueue<Deferred<String>> background = new LinkedBlockingQueue<>();
        final Semaphore mayGoOn = new Semaphore(0);

        @Autowired
        Basket basket;

        @Autowired
        HttpServletRequest request;

        @Autowired
        CoroutineScope scope;

        @Autowired
        RestClient.Builder clients;

        private String view() {
            basket.id();
            return LocaleContextHolder.getLocale() + " " + request.getHeader("Shop");
        }

        @GetMapping("/child")
        String child() {
            return coroutineScope(() -> async(() -> async(this::view).await()).await());
        }

        @GetMapping("/deferred")
        Deferred<String> deferred() {
            return scope.async(() -> {
                mayGoOn.acquire();
                return view();
            });
        }

        @GetMapping("/flow")
        Flow<String> flow() {
            return Flow.<String>flow(out -> {
                        mayGoOn.acquire();
                        out.emit(view());
                    })
                    .flowOn(Dispatchers.IO);
        }

        @GetMapping("/callable")
        Callable<String> callable() {
            return this::child;
        }

        @GetMapping("/baskets")
        Set<Integer> baskets() {
            return coroutineScope(() -> {
                var children =
                        IntStream.range(0, 20).mapToObj(_ -> async(basket::id)).toList();
                var ids = new TreeSet<>(Set.of(basket.id()));
                ids.addAll(awaitAll(children));
                return ids;
            });
        }

        @GetMapping("/background/{use}")
        Callable<String> backgroundOfCallable(@PathVariable String use) {
            return () -> background(use);
        }

        @GetMapping("/background")
        String background(String use) {
            background.add(scope.async(() -> {
                mayGoOn.acquire();
                while (!use.equals("locale")) { // the client may have its answer a moment before the request ends
                    if (use.equals("bean")) {
                        basket.id();
                    } else {
                        request.getHeader("Shop");
                    }
                    delay(1);
                }
                return LocaleContextHolder.getLocale().toString();
            }));
            return "launched";
        }

        @GetMapping("/remote")
        String remote(String url) {
            return withTimeout(
                    Duration.ofMillis(100),
                    () -> clients.build().get().uri(url).retrieve().body(String.class));
        }

        @GetMapping("/virtual")
        boolean virtual() {
            return Thread.currentThread().isVirtual();
        }
    }

    /** Lets a deferred or a flow go on once the request's first dispatch is over. */
    record AfterDispatch(Pages pages) implements jakarta.servlet.Filter, Ordered {
        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            chain.doFilter(request, response);
            if (((HttpServletRequest) request).getRequestURI().matches("/deferred|/flow")
                    && request.getDispatcherType() == DispatcherType.REQUEST) {
                pages.mayGoOn.release();
            }
        }

        @Override
        public int getOrder() {
            return HIGHEST_PRECEDENCE;
        }
    }

    @ImportAutoConfiguration({
        WeftAutoConfiguration.class,
        RestClientAutoConfiguration.class,
        TaskExecutionAutoConfiguration.class
    })
    @Import({ShutdownTest.Mvc.class, Pages.class, AfterDispatch.class})
    static class Beans {
        @Bean
        @RequestScope
        Basket basket() {
            return new Basket();
        }
    }

    @BeforeParameterizedClassInvocation
    static void start(boolean virtual) {
        application = new SpringApplicationBuilder(Beans.class).run("--spring.threads.virtual.enabled=" + virtual);
        client = Client.of(application);
        pages = application.getBean(Pages.class);
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        application.close();
    }

    @Test
    void serverKeepsItsThreads() throws Exception {
        assertThat(client.answer("/virtual")).isEqualTo("200 " + virtual);
    }

    @ParameterizedTest
    @ValueSource(strings = {"silent", "half"})
    void timeoutAroundApachesClientIsA504(String stall) throws Exception {
        try (var upstream = new Upstream()) {
            assertThat(client.answer("/remote?url=" + upstream.expect(stall).url()))
                    .startsWith("504 ");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/child", "/deferred", "/flow", "/callable"})
    void coroutineHasTheRequestAndItsLocaleAndItsBeanIsDestroyed(String path) throws Exception {
        assertThat(client.answer(path, "Accept-Language", "de", "Shop", "Bonn")).isEqualTo("200 de Bonn");

        awaitDestruction(Basket.MADE.get());
    }

    private static void awaitDestruction(int id) throws InterruptedException {
        int destroyed;
        do {
            destroyed = Basket.DESTROYED.take();
        } while (destroyed != id);
    }

    @Test
    void requestAndItsChildrenShareOneBean() throws Exception {
        for (int i = 0; i < 30; i++) {
            int next = Basket.MADE.get() + 1;

            assertThat(client.answer("/baskets")).isEqualTo("200 [" + next + "]");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/background?use=bean", "/background?use=request", "/background/request"})
    void coroutineThatOutlivesTheRequestIsToldSo(String path) throws Exception {
        assertThat(client.answer(path)).isEqualTo("200 launched");
        pages.mayGoOn.release();

        assertThatThrownBy(pages.background.take()::await)
                .hasStackTraceContaining("The request GET /background")
                .hasStackTraceContaining("has ended. Read what the coroutine needs from the request before the launch");
    }

    @Test
    void localeOutlivesTheRequest() throws Exception {
        assertThat(client.answer("/background?use=locale", "Accept-Language", "de"))
                .isEqualTo("200 launched");
        pages.mayGoOn.release();

        assertThat(pages.background.take().await()).isEqualTo("de");
    }
}
