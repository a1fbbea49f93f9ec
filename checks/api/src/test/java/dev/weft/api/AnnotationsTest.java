package dev.weft.api;

import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.launch;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.weft.Action;
import dev.weft.Cancellable;
import dev.weft.CancelledError;
import dev.weft.CoroutineScope;
import dev.weft.Deferred;
import dev.weft.Retry;
import dev.weft.ThrowingConsumer;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.annotation.Waits;
import dev.weft.flow.Flow;
import dev.weft.flow.FlowCollector;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Keeps the annotations that weft-lint and IDEs go by from drifting away from what the methods do. */
class AnnotationsTest {
    /** The modules with waits. The others only launch, bind or configure, and need a toolkit or a framework for that. */
    private static final Set<String> CALLED = Set.of(
            "dev.weft",
            "dev.weft.test",
            "dev.weft.streams",
            "dev.weft.reactive",
            "dev.weft.reactor",
            "dev.weft.rxjava3",
            "dev.weft.grpc",
            "dev.weft.kafka",
            "dev.weft.resilience4j");

    private enum Outcome {
        CANCELLED,
        NOT_CANCELLED,
        NO_SAMPLE
    }

    private record Api(String module, JavaMethod method) {}

    private static final List<Api> API = new ArrayList<>();

    @BeforeAll
    @Timeout(120)
    static void readApi() throws Exception {
        for (Library library : Library.ALL) {
            for (var type :
                    new ClassFileImporter().importUrl(library.classes().toUri().toURL())) {
                if (library.exportedPackages().contains(type.getPackageName())
                        && type.getModifiers().contains(JavaModifier.PUBLIC)
                        && type.getEnclosingClass().orElse(type).getModifiers().contains(JavaModifier.PUBLIC)) {
                    type.getMethods().stream()
                            .filter(method -> method.getModifiers().contains(JavaModifier.PUBLIC))
                            .filter(method -> !method.getModifiers().contains(JavaModifier.SYNTHETIC))
                            .forEach(method -> API.add(new Api(library.name(), method)));
                }
            }
        }
    }

    @Test
    @Timeout(120)
    void exactlyTheMethodsThatThrowInACancelledCoroutineAreMarkedAsWaits() {
        List<String> wrong = new ArrayList<>();
        int waits = 0;
        for (Api api : API) {
            boolean marked = api.method().isAnnotatedWith(Waits.class.getName());
            Outcome outcome =
                    CALLED.contains(api.module()) ? callCancelled(api.method().reflect()) : Outcome.NO_SAMPLE;
            if (marked != (outcome == Outcome.CANCELLED)) {
                wrong.add(api.method().getFullName() + (marked ? " has @Waits, but: " : " lacks @Waits: ") + outcome);
            }
            waits += marked ? 1 : 0;
        }
        assertThat(wrong).isEmpty();
        assertThat(waits).isGreaterThan(100);
    }

    @Test
    void whatReturnsAFlowADeferredOrAPolicyMustBeUsed() {
        assertThat(API.stream().map(Api::method))
                .filteredOn(method -> Stream.of(Flow.class, Deferred.class, Retry.class)
                        .anyMatch(method.getRawReturnType()::isAssignableTo))
                .hasSizeGreaterThan(100)
                .filteredOn(method -> !method.isAnnotatedWith(CheckReturnValue.class.getName()))
                .as("methods that lack @CheckReturnValue")
                .isEmpty();
    }

    private static Outcome callCancelled(Method method) {
        if (method.getDeclaringClass().isAnnotationPresent(FunctionalInterface.class)
                && Modifier.isAbstract(method.getModifiers())) {
            return Outcome.NOT_CANCELLED; // users write these
        }
        var outcome = new AtomicReference<>(Outcome.NO_SAMPLE);
        Action<IllegalAccessException> caller = () -> {
            try {
                Object[] arguments = Stream.of(method.getGenericParameterTypes())
                        .map(SampleValues::of)
                        .toArray();
                withReceiver(method, receiver -> {
                    currentJob().cancel();
                    outcome.set(call(method, receiver, arguments));
                });
            } catch (SampleValues.Missing missing) {
                assertThat(method.getDeclaringClass().getPackageName())
                        .as("SampleValues needs a %s for %s", missing.getMessage(), method)
                        .doesNotMatch("dev\\.weft\\.(channel|flow|sync|test)");
            }
        };
        Throwable failure = catchThrowable(() -> runTest(() -> launch(caller)));
        // What the call has launched may well fail, since the samples' functions return nothing.
        assertThat(failure).as("calling %s", method).matches(it -> it == null || outcome.get() != Outcome.NO_SAMPLE);
        return outcome.get();
    }

    /** A collector is good only in the coroutine of its flow. */
    private static void withReceiver(Method method, ThrowingConsumer<Object, IllegalAccessException> call)
            throws IllegalAccessException {
        if (method.getDeclaringClass() == FlowCollector.class) {
            Flow.flow(call::accept).collect();
        } else {
            call.accept(Modifier.isStatic(method.getModifiers()) ? null : SampleValues.of(method.getDeclaringClass()));
        }
    }

    private static Outcome call(Method method, Object receiver, Object[] arguments) throws IllegalAccessException {
        try {
            switch (method.invoke(receiver, arguments)) {
                case Iterator<?> elements -> {
                    var _ = elements.hasNext();
                }
                case Cancellable started when !started.equals(CoroutineScope.global()) -> started.cancel();
                case null, default -> {}
            }
            return Outcome.NOT_CANCELLED;
        } catch (InvocationTargetException thrown) {
            return thrown.getCause() instanceof CancelledError ? Outcome.CANCELLED : Outcome.NOT_CANCELLED;
        } catch (CancelledError fromTheIterator) {
            return Outcome.CANCELLED;
        }
    }
}
