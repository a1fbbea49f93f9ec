package dev.weft.conformance;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.ensureActive;
import static dev.weft.Coroutines.isActive;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.runTest;

import dev.weft.CancelledError;
import dev.weft.CoroutineName;
import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.Retry;
import dev.weft.ThrowingFunction;
import dev.weft.channel.Overflow;
import dev.weft.flow.Flow;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

/** Runs a chain on Weft. */
final class WeftRun {
    private WeftRun() {}

    /** Collects the chain, and cancels the collector at the limit. */
    static Trace trace(Chain chain, long limit) {
        var trace = new Trace(WeftRun::now, limit);
        runTest(Duration.ofSeconds(10), () -> {
            Job collector = launch(() -> {
                try {
                    build(chain, trace).collect(value -> trace.add("collector", value));
                    ensureActive();
                    trace.add("collector", "completed");
                } catch (CancelledError cancellation) {
                    trace.add("collector", isActive() ? "stray cancellation" : cancellation);
                } catch (CancellationException stray) {
                    trace.add("collector", "stray cancellation");
                } catch (RuntimeException failure) {
                    trace.add("collector", failure);
                }
            });
            withTimeoutOrNull(Duration.ofMillis(limit), () -> {
                collector.join();
                return true;
            });
            collector.cancel();
        });
        return trace;
    }

    static Flow<Integer> build(Chain chain, Trace trace) {
        return operator(
                chain,
                chain.inputs().stream().map(input -> build(input, trace)).toList(),
                () -> trace.watch(chain.label()));
    }

    static Flow<Integer> operator(Chain chain, List<Flow<Integer>> inputs, Supplier<Watch> watches) {
        Flow<Integer> a = inputs.isEmpty() ? Flow.empty() : inputs.getFirst();
        Flow<Integer> b = inputs.size() < 2 ? Flow.empty() : inputs.get(1);
        int n = chain.n();
        var time = new Delays(chain.salt(), WeftRun::now);
        Runnable pause = () -> delay(time.getAsLong());
        var watched = new WatchedFlows(n, pause, watches);
        ThrowingFunction<Integer, Integer, RuntimeException> mapping = value -> {
            pause.run();
            if (value % 5 == n) {
                throw new IllegalStateException("mapping " + value);
            }
            return value;
        };
        return switch (chain.operator()) {
            case EMPTY -> Flow.empty();
            case RANGE -> Flow.range(0, n + 1);
            case TICKS ->
                Flow.flow(out -> {
                    for (int i = 0; i <= n; i++) {
                        pause.run();
                        out.emit(i);
                    }
                });
            case FAILING ->
                Flow.flow(out -> {
                    for (int i = 1; i < n; i++) {
                        pause.run();
                        out.emit(i);
                    }
                    throw new IllegalStateException("source " + n);
                });
            case CHANNEL_FLOW ->
                Flow.channelFlow(out -> {
                    for (int i = 0; i <= n; i++) {
                        out.send(i);
                        pause.run();
                    }
                });
            case CHANNEL_FLOW_WITH_HANDLER -> watched.channelFlow(false);
            case FAILING_CHANNEL_FLOW -> watched.channelFlow(true);
            case CALLBACK_FLOW -> watched.callbackFlow(false);
            case FAILING_CALLBACK_FLOW -> watched.callbackFlow(true);
            case LOG_COMPLETION -> watched.onCompletion(a);
            case FINALLY -> watched.withFinally(a, false, false);
            case SLOW_FINALLY -> watched.withFinally(a, true, false);
            case FAILING_FINALLY -> watched.withFinally(a, n > 2, true);
            case FAILING_CLOSE -> watched.failingToClose(a);
            case MAP -> a.map(value -> value * 3 + n);
            case MAP_NOT_NULL -> a.mapNotNull(value -> value % 3 == 0 ? null : value + n);
            case FILTER -> a.filter(value -> value % (n + 1) != 0);
            case FILTER_NOT -> a.filterNot(value -> value % 4 == n);
            case TRANSFORM ->
                a.transform((value, out) -> {
                    out.emit(value);
                    pause.run();
                    out.emit(value + n);
                });
            case SLOW -> a.onEach(_ -> pause.run());
            case THROW ->
                a.onEach(value -> {
                    if (value % 5 == n) {
                        throw new IllegalStateException("value " + value);
                    }
                });
            case WITH_INDEX -> a.withIndex().map(each -> Math.toIntExact(each.index() * 7L) + each.value());
            case SCAN -> a.scan(n, WeftRun::mix);
            case RUNNING_REDUCE -> a.runningReduce(WeftRun::mix);
            case DISTINCT -> a.distinctUntilChanged();
            case DISTINCT_BY -> a.distinctUntilChangedBy(value -> value / n);
            case CHUNKED -> a.chunked(n).map(List::hashCode);
            case TAKE -> a.take(n);
            case TAKE_WHILE -> a.takeWhile(value -> value % 5 != n);
            case TRANSFORM_WHILE ->
                a.transformWhile((value, out) -> {
                    out.emit(value);
                    pause.run();
                    return value % 5 != n;
                });
            case DROP -> a.drop(n - 1);
            case DROP_WHILE -> a.dropWhile(value -> value < n);
            case CONCAT -> a.concat(b);
            case FLAT_MAP_CONCAT -> a.flatMapConcat(outer -> b.map(value -> mix(outer, value)));
            case CATCH ->
                a.catchError((_, out) -> {
                    out.emit(-1);
                    out.emitAll(b);
                });
            case RETRY -> a.retry(1);
            case RETRY_WHEN ->
                a.retryWhen((_, attempt) -> {
                    pause.run();
                    return attempt < n / 2;
                });
            case ON_START ->
                a.onStart(out -> {
                    out.emit(n);
                    pause.run();
                });
            case ON_EMPTY -> a.onEmpty(out -> out.emitAll(b));
            case ON_COMPLETION ->
                a.onCompletion((failure, out) -> {
                    if (failure == null) {
                        out.emit(n);
                    }
                });
            case OWN_INSTANT_FOR_FAILURE ->
                a.catchError((failure, _) -> {
                    pause.run();
                    throw failure;
                });
            case OWN_INSTANT_FOR_END ->
                a.onCompletion((failure, _) -> {
                    if (failure == null) {
                        pause.run();
                    }
                });
            case OWN_INSTANT_FOR_VALUE ->
                a.transform((value, out) -> {
                    out.emit(value);
                    pause.run();
                });
            case FIRST -> result(a::first);
            case SINGLE -> result(a::single);
            case SINGLE_OR_NULL -> result(() -> Objects.requireNonNullElse(a.singleOrNull(), -1));
            case LAST -> result(a::last);
            case COUNT -> result(() -> Math.toIntExact(a.count()));
            case ANY -> result(() -> a.any(value -> value > n) ? 1 : 0);
            case ALL -> result(() -> a.all(value -> value < n) ? 1 : 0);
            case REDUCE -> result(() -> a.reduce(WeftRun::mix));
            case FOLD -> result(() -> a.fold(n, WeftRun::mix));
            case TO_LIST -> result(() -> a.toList().hashCode());
            case COLLECT_LATEST ->
                result(() -> {
                    int[] sum = {0};
                    a.collectLatest(value -> {
                        pause.run();
                        sum[0] = mix(sum[0], value);
                    });
                    return sum[0];
                });
            case BUFFER -> a.buffer(n - 1);
            case DEFAULT_BUFFER -> a.buffer();
            case FLOW_ON -> a.flowOn(Dispatchers.IO.limitedParallelism(64));
            case CONFLATE -> a.conflate();
            case DROP_OLDEST -> a.buffer(n, Overflow.DROP_OLDEST);
            case DROP_LATEST -> a.buffer(n, Overflow.DROP_LATEST);
            case DEBOUNCE -> a.debounce(Duration.ofMillis(time.getAsLong()));
            case SAMPLE -> a.sample(Duration.ofMillis(time.getAsLong()));
            case TIMEOUT -> a.timeout(Duration.ofMillis(2 * time.getAsLong()));
            case PRODUCE_IN ->
                Flow.flow(out -> coroutineScope(() -> out.emitAll(Flow.consumeAsFlow(a.produceIn(currentScope())))));
            case MAP_CONCURRENT -> a.mapConcurrent(n, mapping);
            case MAP_CONCURRENT_BY -> a.mapConcurrentBy(n, value -> value % 2, mapping);
            case MAP_CONCURRENT_UNORDERED -> a.mapConcurrentUnordered(n, mapping);
            case WINDOWED -> a.windowed(n, 2).map(List::hashCode);
            case USING -> watched.using(a);
            case RETRY_POLICY -> a.retry(Retry.times(n / 2).backoff(Duration.ofMillis(1), Duration.ofMillis(2)));
            case THROTTLE_FIRST -> a.throttleFirst(Duration.ofMillis(time.getAsLong()));
            case THROTTLE_LATEST -> a.throttleLatest(Duration.ofMillis(time.getAsLong()));
            case WITH_LATEST_FROM -> a.withLatestFrom(b, WeftRun::mix);
            case TAKE_UNTIL -> a.takeUntil(b);
            case COMBINE_TRANSFORM ->
                a.combineTransform(b, (left, right, out) -> {
                    out.emit(left);
                    pause.run();
                    out.emit(right);
                });
            case CHUNKED_BY_TIME ->
                a.chunked(n, Duration.ofMillis(time.getAsLong())).map(List::hashCode);
            case FLOW_ON_NAME -> a.flowOn(new CoroutineName(chain.label()));
            case ZIP -> a.zip(b, WeftRun::mix);
            case COMBINE -> a.combine(b, WeftRun::mix);
            case MERGE -> a.merge(b);
            case FLAT_MAP_MERGE -> a.flatMapMerge(n + 1, outer -> b.map(value -> mix(outer, value)));
            case FLAT_MAP_LATEST -> a.flatMapLatest(outer -> b.map(value -> mix(outer, value)));
            case MAP_LATEST ->
                a.mapLatest(value -> {
                    pause.run();
                    return value + n;
                });
            case TRANSFORM_LATEST ->
                a.transformLatest((value, out) -> {
                    out.emit(value);
                    pause.run();
                    out.emit(value + n);
                });
        };
    }

    private static Flow<Integer> result(IntSupplier terminal) {
        return Flow.flow(out -> out.emit(terminal.getAsInt()));
    }

    private static int mix(int left, int right) {
        return left * 31 + right;
    }

    static long now() {
        return currentTime().toMillis();
    }
}
