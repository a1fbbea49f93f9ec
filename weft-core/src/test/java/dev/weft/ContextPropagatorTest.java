package dev.weft;

import static dev.weft.Coroutines.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.flow.Flow;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ContextPropagatorTest {
    private static final ThreadLocal<String> USER = ThreadLocal.withInitial(() -> "nobody");

    private final Cancellable registration = ContextPropagator.register(
            () -> USER.get().equals("nobody") ? null : (ThreadContextElement<?>) CoroutineContext.of(USER, USER.get()));

    @AfterEach
    void unregister() {
        registration.cancel();
    }

    @Test
    void eachCoroutineHasWhatItsLauncherHadAtTheLaunch() {
        runBlocking(() -> {
            USER.set("ada");
            Deferred<String> late = async(Start.LAZY, USER::get);
            Deferred<String> nested = async(() -> {
                String own = USER.get();
                USER.set("bob");
                return own + " " + async(USER::get).await();
            });
            USER.set("eve");
            assertThat(awaitAll(late, nested)).containsExactly("ada", "ada bob");
            assertThat(USER.get()).isEqualTo("eve");
        });
    }

    @Test
    void stateCrossesFlowOnAndLeavesABoundThreadAsItWas() {
        try (var bound = Dispatchers.newSingleThread("bound")) {
            runBlocking(() -> {
                USER.set("ada");
                Flow<String> user = Flow.flow(out -> out.emit(USER.get()));
                assertThat(user.flowOn(Dispatchers.IO).single()).isEqualTo("ada");
                assertThat(withContext(bound, USER::get)).isEqualTo("ada");
                USER.remove();
                assertThat(withContext(bound, USER::get)).isEqualTo("nobody");
            });
        }
    }

    @Test
    void anElementOfTheContextWins() {
        runBlocking(() -> {
            USER.set("ada");
            assertThat(async(CoroutineContext.of(USER, "bob"), USER::get).await())
                    .isEqualTo("bob");
        });
    }

    @Test
    void noneKeepsOutTheLaunchersStateButNotTheCoroutinesOwn() {
        try (var scope = CoroutineScope.create(ContextPropagator.none())) {
            runBlocking(() -> {
                USER.set("ada");
                assertThat(scope.async(USER::get).await()).isEqualTo("nobody");
                assertThat(withContext(
                                ContextPropagator.none(), () -> async(USER::get).await()))
                        .isEqualTo("nobody");
                Deferred<String> actor = async(ContextPropagator.none(), () -> {
                    String own = USER.get();
                    USER.set("actor");
                    return own + " " + async(USER::get).await();
                });
                assertThat(actor.await()).isEqualTo("nobody actor");
            });
        }
    }

    @Test
    void nothingIsCarriedOnceTheRegistrationIsCancelled() {
        registration.cancel();
        runBlocking(() -> {
            USER.set("ada");
            assertThat(async(USER::get).await()).isEqualTo("nobody");
        });
    }

    @Test
    void aFailingCaptureFailsTheLaunchAndLeavesNoJob() {
        runBlocking(() -> {
            Thread launcher = Thread.currentThread();
            Cancellable failing = ContextPropagator.register(() -> {
                if (Thread.currentThread().equals(launcher)) {
                    throw new IllegalStateException("cannot capture");
                }
                return null;
            });
            try {
                assertThatThrownBy(() -> launch(() -> {})).hasMessage("cannot capture");
            } finally {
                failing.cancel();
            }
            assertThat(currentJob().children()).isEmpty();
        });
    }
}
