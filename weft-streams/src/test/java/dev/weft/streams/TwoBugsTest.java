package dev.weft.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Named.named;

import java.io.IOException;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** When a callback and a cleanup both throw, the emitter gets both. */
class TwoBugsTest {
    private final CancellableManager manager = new CancellableManager();
    private final Subject<Integer> subject = Publishers.publishSubject();
    private final RuntimeException inCallback = new IllegalStateException("callback");
    private final RuntimeException inCleanup = new IllegalStateException("cleanup");
    private final Publisher<Integer> failsInCleanup = subject.withCancellableManager()
            .map(each -> {
                each.manager().add(() -> {
                    throw inCleanup;
                });
                return each.value();
            });

    private void throwBug() {
        throw inCallback;
    }

    private void assertThrowsBoth(Runnable call) {
        Throwable thrown = catchThrowable(call::run);
        assertThat(Stream.concat(Stream.of(thrown), Stream.of(thrown.getSuppressed())))
                .containsExactlyInAnyOrder(inCallback, inCleanup);
    }

    static Stream<Named<UnaryOperator<Publisher<Integer>>>> chains() {
        return Stream.of(named("plain", source -> source), named("merge", source -> source.merge(Publishers.never())));
    }

    @ParameterizedTest
    @MethodSource("chains")
    void atAValue(UnaryOperator<Publisher<Integer>> chain) {
        chain.apply(failsInCleanup).subscribe(manager, _ -> throwBug());
        assertThrowsBoth(() -> subject.setValue(1));
    }

    @ParameterizedTest
    @MethodSource("chains")
    void atAValueForASubscriberFromOutside(UnaryOperator<Publisher<Integer>> chain) {
        Trace.of(chain.apply(failsInCleanup)).afterValue = _ -> throwBug();
        assertThrowsBoth(() -> subject.setValue(1));
    }

    @Test
    void atTheCompletion() {
        failsInCleanup.subscribe(manager, _ -> {}, _ -> {}, this::throwBug);
        subject.setValue(1);
        assertThrowsBoth(subject::complete);
    }

    @Test
    void atAnEarlyCompletion() {
        failsInCleanup.first().subscribe(manager, _ -> {}, _ -> {}, this::throwBug);
        assertThrowsBoth(() -> subject.setValue(1));
    }

    @Test
    void atTheErrorOfAnotherInput() {
        Subject<Integer> other = Publishers.publishSubject();
        failsInCleanup.merge(other).subscribe(manager, _ -> {}, _ -> throwBug());
        subject.setValue(1);
        assertThrowsBoth(() -> other.fail(new IOException("other")));
    }

    @Test
    void atTheErrorOfALambda() {
        failsInCleanup
                .map(_ -> {
                    throw new StreamsProcessorException("refused");
                })
                .subscribe(manager, _ -> {}, _ -> throwBug());
        assertThrowsBoth(() -> subject.setValue(1));
    }

    @Test
    void atARefresh() {
        RefreshablePublisher<Integer> refreshable = Publishers.refreshable((own, again) -> {
            if (again) {
                return _ -> throwBug();
            }
            own.add(() -> {
                throw inCleanup;
            });
            return subject;
        });
        refreshable.subscribe(manager, _ -> {});
        assertThrowsBoth(refreshable::refresh);
    }
}
