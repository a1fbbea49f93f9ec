package dev.weft.flow;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.withProcess;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Explored;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledOnOs(OS.LINUX)
class MainProgramTest {
    /** It says "ready" when the signal may come. */
    static final class Program {
        private Program() {}

        public static void main(String[] arguments) throws IOException {
            String kind = arguments[0];
            boolean finished = MainProgram.run(ofMillis(kind.equals("drains") ? 20_000 : 300), stop -> {
                try {
                    Flow<Integer> rows = Flow.flow(out -> {
                        out.emitAll(Flow.of(1, 2, 3));
                        System.out.println("ready");
                        awaitCancellation();
                    });
                    switch (kind) {
                        case "drains" -> rows.takeUntil(stop).chunked(100).collect(System.out::println);
                        case "exits" -> System.exit(7);
                        default -> rows.collect();
                    }
                } finally {
                    nonCancellable(() -> delay(50));
                    System.out.println("cleaned up");
                    failIf(kind.equals("fails"));
                }
            });
            System.out.println("finished: " + finished);
        }

        private static void failIf(boolean fails) throws IOException {
            if (fails) {
                throw new IOException("disk full");
            }
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "drains | 143 | [1, 2, 3];cleaned up;finished: true",
                "hangs  | 143 | cleaned up;finished: false",
                "fails  | 143 | cleaned up;Exception in thread \"main\" java.io.IOException: disk full",
                "exits  | 7   | ''"
            })
    void theJvmExitsAfterTheCleanupWithTheUsualStatus(String kind, int status, String lines) throws Exception {
        var builder = new ProcessBuilder(
                        System.getProperty("java.home") + "/bin/java",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Program.class.getName(),
                        kind)
                .redirectErrorStream(true);
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        withProcess(builder, jvm -> {
            if ("ready".equals(jvm.inputReader().readLine())) {
                jvm.toHandle().destroy();
            }
            assertThat(jvm.inputReader()
                            .lines()
                            .filter(line -> !line.startsWith("\t"))
                            .collect(Collectors.joining(";")))
                    .isEqualTo(lines);
            assertThat(jvm.waitFor()).isEqualTo(status);
        });
    }

    @Test
    void withNoSignalItIsAScopeThatPassesTheBodysExceptionOn() {
        var failure = new IOException("own");
        Explored.everyWay(10, somewhere -> {
            var done = new AtomicBoolean();
            boolean cancelled = somewhere.cancel(() -> assertThat(MainProgram.run(
                            ofSeconds(1),
                            stop -> launch(() -> {
                                Flow.of(1).onEach(_ -> delay(5)).takeUntil(stop).collect();
                                done.set(true);
                            })))
                    .isTrue());
            assertThat(cancelled || done.get()).isTrue();
        });
        assertThatThrownBy(() -> MainProgram.run(ofSeconds(1), _ -> {
                    throw failure;
                }))
                .isSameAs(failure);
    }
}
