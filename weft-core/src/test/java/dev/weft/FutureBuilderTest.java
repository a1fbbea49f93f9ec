package dev.weft;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.future;
import static dev.weft.Coroutines.launch;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FutureBuilderTest {
    private final IOException failure = new IOException("broken");
    private final List<Throwable> handled = new CopyOnWriteArrayList<>();
    private final CoroutineContext handler = CoroutineExceptionHandler.of((_, thrown) -> handled.add(thrown));
    private final CompletableFuture<Job> started = new CompletableFuture<>();

    private String waitUntilCancelled() {
        started.complete(currentJob());
        return awaitCancellation();
    }

    private String fail() throws IOException {
        throw failure;
    }

    private Callable<String> failingOnCancellation() {
        return () -> {
            try {
                return waitUntilCancelled();
            } finally {
                fail();
            }
        };
    }

    @Test
    void completesWithTheResultInTheGivenContext() throws Exception {
        assertThat(future(new CoroutineName("n"), () -> currentJob().name()).get())
                .isEqualTo("n");
        assertThat(future(() -> (String) null).get()).isNull();
    }

    @Test
    void failureOfBodyOrChildGoesToTheFutureAlone() {
        assertThatThrownBy(future(handler, this::fail)::get).cause().isSameAs(failure);
        assertThatThrownBy(future(handler, () -> launch(this::fail))::get)
                .cause()
                .isSameAs(failure);
        assertThat(handled).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void endingTheFutureCancelsTheCoroutine(boolean byCancelling) throws Exception {
        var result = future(this::waitUntilCancelled);
        Job job = started.get();
        assertThat(byCancelling ? result.cancel(false) : result.complete("early"))
                .isTrue();
        job.join();
        assertThat(job.isCancelled()).isTrue();
    }

    @Test
    void cancellingTheScopeCancelsItsFutures() throws Exception {
        var scope = CoroutineScope.create();
        var result = scope.future(this::waitUntilCancelled);
        started.get();
        scope.close();
        assertThatThrownBy(result::get).isInstanceOf(CancellationException.class);
        assertThatThrownBy(scope.future(() -> "late")::get).isInstanceOf(CancellationException.class);
    }

    @Test
    void failureEndsAPlainScopeButNotASupervisedOne() {
        try (var plain = CoroutineScope.create(handler);
                var supervised = CoroutineScope.supervised(handler)) {
            assertThatThrownBy(plain.future(this::fail)::get).cause().isSameAs(failure);
            assertThatThrownBy(supervised.future(this::fail)::get).cause().isSameAs(failure);
            assertThat(plain.isActive()).isFalse();
            assertThat(supervised.isActive()).isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"global", "plain", "supervised"})
    void failureAfterTheFutureWasCancelledGoesToTheHandler(String kind) throws Exception {
        var scope = switch (kind) {
            case "plain" -> CoroutineScope.create();
            case "supervised" -> CoroutineScope.supervised();
            default -> CoroutineScope.global();
        };
        var reported = new CompletableFuture<Throwable>();
        var result = scope.future(
                CoroutineExceptionHandler.of((_, thrown) -> reported.complete(thrown)), failingOnCancellation());
        started.get();
        result.cancel(false);
        assertThat(reported.get()).isSameAs(failure);
    }

    @Test
    void failureAfterTheCoroutineWasCancelledGoesToTheFuture() throws Exception {
        var result = future(failingOnCancellation());
        started.get().cancel();
        assertThatThrownBy(result::get).cause().isSameAs(failure);
    }
}
