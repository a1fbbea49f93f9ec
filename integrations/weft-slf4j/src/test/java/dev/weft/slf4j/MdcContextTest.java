package dev.weft.slf4j;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.currentContext;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.yieldNow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import dev.weft.Dispatcher;
import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.Start;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

class MdcContextTest {
    private final Logger log = (Logger) LoggerFactory.getLogger(MdcContextTest.class);
    private final List<String> lines = new CopyOnWriteArrayList<>();

    @BeforeEach
    void recordLines() {
        var appender = new AppenderBase<ILoggingEvent>() {
            @Override
            protected void append(ILoggingEvent event) {
                lines.add(event.getMessage() + new TreeMap<>(event.getMDCPropertyMap()));
            }
        };
        appender.start();
        log.setAdditive(false);
        log.addAppender(appender);
    }

    @AfterEach
    void stopRecording() {
        log.detachAndStopAllAppenders();
    }

    private static MdcContext id(String id) {
        return MdcContext.of(Map.of("id", id));
    }

    static Stream<Dispatcher> dispatchers() {
        return Stream.of(Dispatchers.DEFAULT, Dispatchers.IO, Dispatchers.UNCONFINED, Dispatchers.serial("serial"));
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void descendantsInheritTheEntries(Dispatcher dispatcher) {
        runBlocking(id("a"), () -> {
            launch(dispatcher, () -> {
                yieldNow();
                log.info("child");
                launch(() -> log.info("grandchild"));
            });
        });
        log.info("after");
        assertThat(lines).containsExactly("child{id=a}", "grandchild{id=a}", "after{}");
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void nestedEntriesEndWithTheirBlock(Dispatcher dispatcher) {
        runBlocking(dispatcher.plus(id("a")), () -> {
            withContext(MdcContext.current().with("user", "u"), () -> log.info("added"));
            withContext(MdcContext.of(Map.of()), () -> log.info("emptied"));
            assertThatThrownBy(() -> withContext(id("b"), () -> Integer.parseInt("x")))
                    .isInstanceOf(NumberFormatException.class);
            log.info("outer");
        });
        assertThat(lines).containsExactly("added{id=a, user=u}", "emptied{}", "outer{id=a}");
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void nothingLeaksToTheNextCoroutine(Dispatcher dispatcher) {
        runBlocking(dispatcher, () -> {
            for (int i = 0; i < 200; i++) {
                launch(id("a"), () -> MDC.put("stray", "x"));
                launch(() -> log.info("next"));
            }
        });
        assertThat(lines).hasSize(200).containsOnly("next{}");
    }

    @Test
    void coroutinesSharingABoundThreadKeepTheirOwnEntries() throws Exception {
        try (var executor = Executors.newSingleThreadExecutor()) {
            executor.execute(() -> MDC.put("owner", "thread"));
            runBlocking(Dispatchers.boundTo(executor), () -> {
                Job waiting = launch(id("a"), Start.UNDISPATCHED, () -> {
                    try {
                        withContext(MdcContext.current().with("inner", "i"), () -> {
                            try {
                                awaitCancellation();
                            } finally {
                                log.info("inner");
                            }
                        });
                    } finally {
                        log.info("outer");
                    }
                });
                launch(id("b"), () -> log.info("other")).join();
                launch(() -> log.info("plain")).join();
                waiting.cancel();
            });
            executor.submit(() -> log.info("task")).get();
        }
        assertThat(lines)
                .containsExactly(
                        "other{id=b}",
                        "plain{owner=thread}",
                        "inner{id=a, inner=i}",
                        "outer{id=a}",
                        "task{owner=thread}");
    }

    @Test
    void elementIsASnapshot() {
        var source = new HashMap<>(Map.of("id", "a"));
        MdcContext copied = MdcContext.of(source);
        source.clear();
        MDC.put("id", "b");
        MdcContext captured = MdcContext.current();
        MDC.clear();
        for (MdcContext element : List.of(copied.with("id", "c"), copied, captured)) {
            runBlocking(element, () -> {
                assertThat(currentContext().get(MdcContext.KEY)).isSameAs(element);
                log.info("in");
            });
        }
        assertThat(lines).containsExactly("in{id=c}", "in{id=a}", "in{id=b}");
    }

    @Test
    void nullsAreRefusedByName() {
        assertThatThrownBy(() -> MdcContext.of(null)).hasMessageContaining("entries");
        assertThatThrownBy(() -> MdcContext.of(Collections.singletonMap(null, "v")))
                .hasMessageContaining("a key of entries");
        assertThatThrownBy(() -> id("a").with(null, "v")).hasMessageContaining("key");
        assertThatThrownBy(() -> id("a").with("k", null)).hasMessageContaining("value");
    }
}
