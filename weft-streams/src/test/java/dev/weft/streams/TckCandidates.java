package dev.weft.streams;

import static dev.weft.streams.Publishers.empty;
import static dev.weft.streams.Publishers.just;
import static dev.weft.streams.Publishers.range;

import dev.weft.flow.MutableStateFlow;
import dev.weft.tck.Tck.Candidate;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The publishers that the TCK verifies. */
@SuppressWarnings({"UnnecessaryLambda", "ModifiedButNotUsed"})
final class TckCandidates {
    private static final long ANY = Integer.MAX_VALUE;

    /** How the TCK is told that a publisher emits any number of values and never completes. */
    private static final long ENDLESS = Long.MAX_VALUE;

    private static final Supplier<Flow.Publisher<?>> CANNOT_FAIL = () -> null;
    private static final Duration MOMENT = Duration.ofNanos(1_000);
    private static final Duration AGES = Duration.ofHours(1);
    private static final Executor THREADS = Thread::startVirtualThread;

    private TckCandidates() {}

    static List<Candidate> all() {
        return List.of(
                new Candidate(
                        "just", 1_000, n -> just(IntStream.range(0, n).boxed().toArray()), CANNOT_FAIL),
                new Candidate(
                        "fromIterable",
                        ANY,
                        n -> Publishers.fromIterable(() -> IntStream.range(0, n).iterator()),
                        () -> Publishers.fromIterable(() -> {
                            throw failure();
                        })),
                new Candidate("range", ANY, n -> range(0, n), CANNOT_FAIL),
                new Candidate("empty, error", 0, _ -> empty(), TckCandidates::failed),
                new Candidate("never", 0, _ -> Publishers.never(), CANNOT_FAIL),
                new Candidate("timer", 1, _ -> Publishers.timer(MOMENT), CANNOT_FAIL),
                hot("publishSubject", ANY, Publishers::publishSubject, subject -> subject),
                hot("behaviorSubject", ANY, Publishers::behaviorSubject, subject -> subject),
                hot("cold", ANY, Publishers::publishSubject, subject -> Publishers.cold(_ -> subject)),
                hot("shared", ANY, Publishers::publishSubject, Publisher::shared),
                hot(
                        "refreshable",
                        ENDLESS,
                        Publishers::publishSubject,
                        subject -> Publishers.refreshable((_, _) -> subject)),
                hot("repeat", ENDLESS, Publishers::publishSubject, subject -> Publishers.repeat(AGES, () -> subject)),
                new Candidate(
                        "executable",
                        1,
                        _ -> executed(() -> 1),
                        () -> executed(() -> {
                            throw failure();
                        })),
                new Candidate("Promise", 1, _ -> Promise.resolve(1), () -> Promise.reject(failure())),
                new Candidate(
                        "fromFlow",
                        ANY,
                        n -> Publishers.fromFlow(dev.weft.flow.Flow.range(0, n)),
                        () -> Publishers.fromFlow(dev.weft.flow.Flow.flow(_ -> {
                            throw failure();
                        }))),
                new Candidate(
                        "the first of fromStateFlow",
                        1,
                        n -> Publishers.fromStateFlow(MutableStateFlow.of(0)).take(n),
                        CANNOT_FAIL),
                processor("from", Publishers::from),
                processor("map", source -> source.map(value -> -value)),
                processor("filter", source -> source.filter(value -> value >= 0), -3),
                processor("reject", source -> source.reject(value -> value < 0), -3),
                processor("filterNotNull", source -> source.filterNotNull(value -> value < 0 ? null : value), -3),
                processor("skip", source -> source.skip(3), -3),
                new Candidate("take", ANY, n -> range(-1, Integer.MAX_VALUE).take(n), () -> failed().take(1)),
                new Candidate(
                        "takeWhile",
                        ANY,
                        n -> range(0, n).takeWhile(value -> value < n),
                        () -> failed().takeWhile(_ -> true)),
                processor("takeUntil", source -> source.takeUntil(Publishers.never())),
                new Candidate("first", 1, n -> range(0, 5 * n).first(), () -> failed().first()),
                processor("runningReduce", source -> source.runningReduce(Integer::sum)),
                new Candidate("scan", ANY, n -> range(1, n).scan(0, Integer::sum), CANNOT_FAIL),
                new Candidate("startWith", ANY, n -> range(1, n).startWith(0), CANNOT_FAIL),
                processor("distinctUntilChanged", source -> source.distinctUntilChanged()),
                processor("switchMap", source -> just(1, 2).switchMap(key -> key == 1 ? Publishers.never() : source)),
                processor("withCancellableManager", Publisher::withCancellableManager),
                processor("withPreviousValue", Publisher::withPreviousValue),
                processor("observeOn", source -> source.observeOn(THREADS)),
                processor("subscribeOn", source -> source.subscribeOn(THREADS)),
                new Candidate(
                        "concat", ANY, n -> range(0, n / 2).concat(range(n / 2, n)), () -> failed().concat(just(1))),
                new Candidate("merge", ANY, n -> range(0, n / 2).merge(range(n / 2, n)), () -> failed().merge(empty())),
                processor("combine", source -> just(1).combine(source, Integer::sum)),
                processor("combine of a list", source -> Publishers.combine(List.of(just(1), just(2), source))),
                new Candidate("debounce", 1, n -> range(0, n).debounce(MOMENT), () -> failed().debounce(MOMENT)),
                new Candidate("sample", 1, n -> range(0, n).sample(MOMENT), () -> failed().sample(MOMENT)),
                processor("delay", source -> source.delay(MOMENT)),
                processor("timeout", source -> source.timeout(AGES)),
                new Candidate(
                        "onErrorReturn",
                        ENDLESS,
                        n -> range(1, n).concat(failed()).onErrorReturn(_ -> 0),
                        CANNOT_FAIL),
                new Candidate(
                        "onErrorResumeNext",
                        ANY,
                        n -> range(0, n / 2).concat(failed()).onErrorResumeNext(_ -> range(n / 2, n)),
                        () -> failed().onErrorResumeNext(_ -> failed())),
                processor("retryWhen", source -> failingOnce(source).retryWhen(TckCandidates::retryOnce)),
                processor("retryBackoff", source -> failingOnce(source).retryBackoff(1, MOMENT, MOMENT, 0)));
    }

    private static Candidate processor(String name, Function<Publisher<Integer>, Publisher<?>> processor) {
        return processor(name, processor, 0);
    }

    /** The processor is to drop the values below 0. */
    private static Candidate processor(String name, Function<Publisher<Integer>, Publisher<?>> processor, int start) {
        return new Candidate(name, ANY, n -> processor.apply(range(start, n)), () -> processor.apply(failed()));
    }

    /** A publisher that waits for nobody, so its subject is given a value only when one has been requested. */
    private static Candidate hot(
            String name,
            long limit,
            Supplier<Subject<Integer>> subjects,
            Function<Subject<Integer>, Publisher<?>> view) {
        // Kept reachable, so that a subscriber they hold on to shows as a leak.
        Queue<Publisher<?>> views = new ConcurrentLinkedQueue<>();
        IntFunction<Flow.Publisher<?>> emitting = n -> subscriber -> {
            Subject<Integer> subject = subjects.get();
            Publisher<?> viewed = view.apply(subject);
            views.add(viewed);
            var feed = new Feed(subject);
            viewed.subscribe(subscriber == null ? null : new Tap(subscriber, feed));
            range(0, n).subscribe(feed);
        };
        return new Candidate(name, limit, emitting, () -> {
            Subject<Integer> subject = subjects.get();
            subject.fail(failure());
            return view.apply(subject);
        });
    }

    private static Publisher<Integer> executed(Supplier<Integer> work) {
        var publisher = new BaseExecutablePublisher<Integer>() {
            @Override
            protected void internalRun(CancellableManager manager) {
                dispatchSuccess(work.get());
            }
        };
        publisher.execute();
        return publisher;
    }

    private static Publisher<Integer> failingOnce(Publisher<Integer> source) {
        var attempts = List.of(failed(), source).iterator();
        return subscriber -> (attempts.hasNext() ? attempts.next() : source).subscribe(subscriber);
    }

    private static Publisher<Integer> retryOnce(Publisher<Throwable> failures) {
        return failures.withPreviousValue().switchMap(pair -> pair.previous().isEmpty() ? just(1) : failed());
    }

    private static Publisher<Integer> failed() {
        return Publishers.error(failure());
    }

    private static RuntimeException failure() {
        return new IllegalStateException("failed on purpose");
    }

    private record Feed(Subject<Integer> subject, CompletableFuture<Flow.Subscription> subscription)
            implements Flow.Subscriber<Integer> {
        Feed(Subject<Integer> subject) {
            this(subject, new CompletableFuture<>());
        }

        @Override
        public void onSubscribe(Flow.Subscription offered) {
            subscription.complete(offered);
        }

        @Override
        public void onNext(Integer value) {
            subject.setValue(value);
        }

        @Override
        public void onError(Throwable failure) {
            subject.fail(failure);
        }

        @Override
        public void onComplete() {
            subject.complete();
        }
    }

    /** Changes no signal, and copies valid requests and the cancellation to the feed. */
    private record Tap(Flow.Subscriber<? super Object> target, Feed feed) implements Flow.Subscriber<Object> {
        @Override
        public void onSubscribe(Flow.Subscription subscription) {
            target.onSubscribe(new Flow.Subscription() {
                @Override
                public void request(long count) {
                    subscription.request(count);
                    if (count > 0) {
                        var _ = feed.subscription().thenAccept(upstream -> upstream.request(count));
                    }
                }

                @Override
                public void cancel() {
                    subscription.cancel();
                    var _ = feed.subscription().thenAccept(Flow.Subscription::cancel);
                }
            });
        }

        @Override
        public void onNext(Object value) {
            target.onNext(value);
        }

        @Override
        public void onError(Throwable failure) {
            target.onError(failure);
        }

        @Override
        public void onComplete() {
            target.onComplete();
        }
    }
}
