package dev.weft.spring;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.flow.Flow;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.MDC;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Applications in JVMs of their own, without the flag and without most of the libraries that the starter can use. */
@Tag("deep")
class OptionalLibrariesTest {
    private static final String NEVER =
            "security|actuator|health|jdbc-[^/]*jar|jpa|hibernate|spring-orm|spring-tx|transaction"
                    + "|spring-data|data-commons|persistence|aspect|Hikari|h2|tracing|brave|spring-boot-sql"
                    + "|test-[^/]*jar|test-autoconfigure|restclient|http-client|httpclient|jetty|dbcp|kafka|spring-retry"
                    + "|resilience4j";

    /** The README's example. */
    @EnableAutoConfiguration
    @RestController
    static class Application {
        @GetMapping("/page")
        String page() {
            try (var _ = MDC.putCloseable("user", "Ada")) {
                return coroutineScope(() -> {
                    var user = async(() -> MDC.get("user"));
                    var orders = async(() -> "3 orders");
                    return user.await() + " has " + orders.await();
                });
            }
        }

        @GetMapping("/numbers")
        Flow<Integer> numbers() {
            return Flow.of(1, 2);
        }

        public static void main(String[] arguments) throws Exception {
            try (var application = SpringApplication.run(Application.class)) {
                var client = Client.of(application);
                System.out.println(client.answer("/page") + ", " + client.answer("/numbers"));
                if (application.containsBean("weftMetrics")) {
                    Gauges.print(application);
                }
            }
        }
    }

    static final class Gauges {
        static void print(ConfigurableApplicationContext application) {
            var meters = application.getBean(MeterRegistry.class);
            System.out.println(
                    "carriers: " + (meters.get("weft.carriers.live").gauge().value() > 0) + ", idle: "
                            + (meters.get("weft.carriers.idle").gauge().value() >= 0));
        }
    }

    private static String runWithout(String jars, Path folder) throws Exception {
        List<String> classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> {
                    String name = Path.of(entry).getFileName().toString();
                    return name.startsWith("weft-") || !name.matches(".*(" + NEVER + "|" + jars + ").*");
                })
                .toList();
        Path output = folder.resolve("output");
        Process jvm = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "--enable-native-access=ALL-UNNAMED",
                        "-cp",
                        String.join(File.pathSeparator, classPath),
                        Application.class.getName())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            int status = jvm.waitFor();
            assertThat(status).as(Files.readString(output)).isZero();
            return Files.readString(output);
        } finally {
            jvm.destroyForcibly();
        }
    }

    @Test
    void mvcAloneIsEnough(@TempDir Path folder) throws Exception {
        assertThat(runWithout(
                        "webflux|netty|http-codec|boot-reactor|boot-micrometer|micrometer-(core|jakarta)", folder))
                .isEqualToIgnoringNewLines("200 Ada has 3 orders, 200 [1,2]");
    }

    @Test
    void webFluxIsEnoughAndItsGaugesNeedNoFlag(@TempDir Path folder) throws Exception {
        assertThat(runWithout("webmvc|tomcat|servlet|http-converter", folder).lines())
                .containsExactly("200 Ada has 3 orders, 200 [1,2]", "carriers: true, idle: true");
    }
}
