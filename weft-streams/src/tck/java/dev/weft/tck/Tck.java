package dev.weft.tck;

import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Flow;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicNode;
import org.reactivestreams.tck.PublisherVerification;
import org.reactivestreams.tck.TestEnvironment;
import org.reactivestreams.tck.flow.FlowPublisherVerification;
import org.testng.SkipException;

/** Runs the Reactive Streams TCK, which is written for TestNG, from JUnit. The tests of weft-reactive use it too. */
@SuppressWarnings("ReachabilityFenceUsage") // after a failed assertion nothing needs to stay reachable
public final class Tck {
    private static final long SIGNAL_MILLIS = 5_000;
    private static final long SILENCE_MILLIS = 100;
    private static final Duration RULE_LIMIT = Duration.ofSeconds(60);

    /** It forces collections, which would stall the others, so it runs after them. */
    private static final String COLLECTING_RULE = "required_spec313";

    /** Makes a publisher of a given number of values, up to the limit, and one that has failed. */
    public record Candidate(
            String name, long limit, IntFunction<Flow.Publisher<?>> emitting, Supplier<Flow.Publisher<?>> failed) {}

    private Tck() {}

    /** The TCK gives up on an expected error after its first poll, so that poll gets the whole time. */
    public static TestEnvironment environment() {
        return new TestEnvironment(SIGNAL_MILLIS, SILENCE_MILLIS, SIGNAL_MILLIS);
    }

    /** Starts every rule of a kind of verification, each on an instance of its own that has been set up. */
    public static <V> DynamicNode verification(String name, Class<V> kind, Callable<V> prepared) {
        return dynamicContainer(name, rules(kind).map(rule -> started(name, prepared, rule)).toList());
    }

    /** One test for each publisher and rule. */
    public static Stream<DynamicNode> publishers(List<Candidate> candidates) {
        // The rules mostly sleep, so all of them start now, and each test only waits for its own.
        List<DynamicNode> together = candidates.stream()
                .<DynamicNode>map(candidate -> dynamicContainer(
                        candidate.name(),
                        rules(PublisherVerification.class).filter(rule -> !rule.getName().startsWith(COLLECTING_RULE))
                                .map(rule -> started(candidate.name(), () -> prepare(candidate), rule))
                                .toList()))
                .toList();
        Stream<DynamicNode> alone = rules(PublisherVerification.class).filter(rule -> rule.getName().startsWith(COLLECTING_RULE))
                .flatMap(rule -> candidates.stream()
                        .map(candidate -> dynamicTest(
                                candidate.name() + ": " + rule.getName(),
                                () -> Assertions.assertTimeoutPreemptively(
                                        RULE_LIMIT, () -> verify(candidate.name(), prepare(candidate), rule)))));
        return Stream.concat(together.stream(), alone);
    }

    private static Stream<Method> rules(Class<?> kind) {
        return Stream.of(kind.getMethods())
                .filter(method -> method.isAnnotationPresent(org.testng.annotations.Test.class))
                .filter(method -> !method.getName().startsWith("untested_"))
                .sorted(Comparator.comparing(Method::getName));
    }

    private static DynamicNode started(String name, Callable<?> prepared, Method rule) {
        var outcome = new FutureTask<Void>(() -> {
            verify(name, prepared.call(), rule);
            return null;
        });
        Thread.startVirtualThread(outcome);
        return dynamicTest(rule.getName(), () -> {
            try {
                outcome.get(RULE_LIMIT.toSeconds(), TimeUnit.SECONDS);
            } catch (ExecutionException failed) {
                throw failed.getCause();
            }
        });
    }

    private static Verification prepare(Candidate candidate) throws Exception {
        var verification = new Verification(candidate);
        verification.setUp();
        return verification;
    }

    private static void verify(String name, Object verification, Method rule) throws Exception {
        try {
            rule.invoke(verification);
        } catch (InvocationTargetException thrown) {
            Throwable cause = thrown.getCause();
            if (cause instanceof SkipException skip && isExcused(rule, skip.getMessage())) {
                Assumptions.abort(skip.getMessage());
            }
            throw new AssertionError(name + ": " + rule.getName() + ": " + cause.getMessage(), cause);
        }
    }

    private static boolean isExcused(Method rule, String reason) {
        return rule.getName().startsWith("optional_")
                || reason.contains("is higher than supported")
                || reason.contains("requires an onComplete signal")
                || reason.contains("no error state Publisher provided");
    }

    private static final class Verification extends FlowPublisherVerification<Object> {
        private final Candidate candidate;
        private final TestEnvironment environment;

        Verification(Candidate candidate) {
            this(candidate, environment());
        }

        private Verification(Candidate candidate, TestEnvironment environment) {
            super(environment, SIGNAL_MILLIS);
            this.environment = environment;
            this.candidate = candidate;
        }

        @Override
        public Flow.Publisher<Object> createFlowPublisher(long elements) {
            return candidate.emitting().apply(Math.toIntExact(elements))::subscribe;
        }

        @Override
        public Flow.Publisher<Object> createFailedFlowPublisher() {
            Flow.Publisher<?> failed = candidate.failed().get();
            return failed == null ? null : failed::subscribe;
        }

        /** The TCK's own version gives the JVM a fixed 100 ms to report the collection, too little under load. */
        @Override
        public void required_spec313_cancelMustMakeThePublisherEventuallyDropAllReferencesToTheSubscriber()
                throws Throwable {
            activePublisherTest(3, false, publisher -> {
                WeakReference<?> subscriber = takeOneAndCancel(publisher);
                long start = System.nanoTime();
                while (!subscriber.refersTo(null) && System.nanoTime() - start < SIGNAL_MILLIS * 1_000_000) {
                    System.gc();
                }
                Assertions.assertTrue(subscriber.refersTo(null), "The cancelled subscriber is still reachable");
                Reference.reachabilityFence(publisher);
            });
        }

        private WeakReference<?> takeOneAndCancel(org.reactivestreams.Publisher<Object> publisher)
                throws InterruptedException {
            var subscriber = environment.newManualSubscriber(publisher);
            subscriber.requestNextElement();
            subscriber.cancel();
            return new WeakReference<>(subscriber);
        }

        @Override
        public long maxElementsFromPublisher() {
            return candidate.limit();
        }
    }
}
