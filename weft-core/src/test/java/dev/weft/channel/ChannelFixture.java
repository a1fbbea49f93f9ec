package dev.weft.channel;

import static dev.weft.Coroutines.launch;
import static dev.weft.test.TestCoroutines.runCurrent;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.Action;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.Job;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Records what becomes of the elements of a test's channels. */
@Timeout(120)
abstract class ChannelFixture {
    static final boolean STRESS = Boolean.getBoolean("weft.stress");

    /** Runs a test at every capacity. */
    @Retention(RetentionPolicy.RUNTIME)
    @ParameterizedTest
    @EnumSource(Kind.class)
    @interface EveryKind {}

    /** Runs a test at every capacity at which a sender can wait. */
    @Retention(RetentionPolicy.RUNTIME)
    @ParameterizedTest
    @EnumSource(
            value = Kind.class,
            names = {"RENDEZVOUS", "ONE", "TWO", "SIXTY_FOUR"})
    @interface BoundedKinds {}

    final List<Object> log = new CopyOnWriteArrayList<>();
    final List<Integer> undelivered = new CopyOnWriteArrayList<>();
    final RuntimeException boom = new UnsupportedOperationException("boom");

    Channel<Integer> open(Kind kind) {
        return kind.create(undelivered::add);
    }

    /** A channel that holds 0, 1, 2 and so on: as many as fit, or 100. */
    Channel<Integer> filled(Kind kind) {
        var channel = open(kind);
        contents(kind).forEach(element -> assertThat(channel.trySend(element)).isTrue());
        return channel;
    }

    static List<Integer> contents(Kind kind) {
        return upTo(Math.min(kind.capacity, 100));
    }

    static List<Integer> upTo(int end) {
        return IntStream.range(0, end).boxed().toList();
    }

    /** Launches a coroutine, and lets it go as far as it can. */
    static Job started(Action<?> body) {
        Job job = launch(body);
        runCurrent();
        return job;
    }

    static <T> List<T> drain(ReceiveChannel<T> channel) {
        List<T> elements = new ArrayList<>();
        channel.forEach(elements::add);
        return elements;
    }

    static void assertEmpty(ReceiveChannel<?> channel) {
        assertThat(channel.tryReceive()).isInstanceOf(ChannelResult.Empty.class);
    }

    CoroutineExceptionHandler loggingHandler() {
        return CoroutineExceptionHandler.of((_, failure) -> log.add(failure));
    }
}
