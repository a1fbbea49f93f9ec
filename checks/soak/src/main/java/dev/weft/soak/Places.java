package dev.weft.soak;

import static dev.weft.Coroutines.currentContext;

import dev.weft.Action;
import dev.weft.CloseableDispatcher;
import dev.weft.CoroutineContext;
import dev.weft.Dispatcher;
import dev.weft.Dispatchers;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** The dispatchers of one round, each with a gauge of how many coroutines run on it. They start threads on demand. */
final class Places implements AutoCloseable {
    private static final String BOUND_THREAD = "soak-bound";

    private final Map<Place, CoroutineContext> contexts = new EnumMap<>(Place.class);
    private final Map<Dispatcher, Gauge> gauges = new ConcurrentHashMap<>();
    private final Set<Dispatcher> bound = ConcurrentHashMap.newKeySet();
    private final List<Runnable> closers = new ArrayList<>();

    synchronized CoroutineContext context(Place place) {
        return contexts.computeIfAbsent(place, this::create);
    }

    Dispatcher limit(Dispatcher dispatcher, int turns) {
        gauges.put(dispatcher, new Gauge("dispatcher " + dispatcher, turns));
        return dispatcher;
    }

    /** Runs code that keeps its turn, and checks that the caller's dispatcher could have given it one. */
    <X extends Exception> void occupy(Round round, Action<X> code) throws X {
        Dispatcher dispatcher = currentContext().get(Dispatcher.KEY);
        Gauge gauge = dispatcher == null ? null : gauges.get(dispatcher);
        if (gauge == null) {
            code.run();
            return;
        }
        round.require(
                !bound.contains(dispatcher) || Thread.currentThread().getName().equals(BOUND_THREAD),
                "a coroutine of a thread-bound dispatcher runs on another thread");
        gauge.hold(round, 1, code);
    }

    @Override
    public synchronized void close() {
        closers.forEach(Runnable::run);
    }

    private CoroutineContext create(Place place) {
        return switch (place) {
            case INHERITED -> CoroutineContext.empty();
            case DEFAULT -> Dispatchers.DEFAULT;
            case IO -> Dispatchers.IO;
            case UNCONFINED -> Dispatchers.UNCONFINED;
            case SERIAL -> serial();
            case LIMITED -> limit(Dispatchers.IO.limitedParallelism(3).limitedParallelism(2), 2);
            case EXECUTOR -> limit(Dispatchers.from(pool("soak-executor", 2)), 2);
            case SINGLE_THREAD -> Dispatchers.isTuned() ? bind(singleThread()) : serial();
            case BOUND_EXECUTOR -> Dispatchers.isTuned() ? bind(Dispatchers.boundTo(pool(BOUND_THREAD, 1))) : serial();
        };
    }

    private Dispatcher serial() {
        return limit(Dispatchers.serial("serial"), 1);
    }

    private Dispatcher bind(Dispatcher dispatcher) {
        bound.add(dispatcher);
        return limit(dispatcher, 1);
    }

    private Dispatcher singleThread() {
        CloseableDispatcher dispatcher = Dispatchers.newSingleThread(BOUND_THREAD);
        closers.add(dispatcher::close);
        return dispatcher;
    }

    private ExecutorService pool(String name, int threads) {
        ExecutorService pool = Executors.newFixedThreadPool(
                threads, Thread.ofPlatform().name(name).daemon().factory());
        closers.add(pool::shutdown);
        return pool;
    }
}
