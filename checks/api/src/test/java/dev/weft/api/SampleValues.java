package dev.weft.api;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.launch;
import static dev.weft.test.TestCoroutines.backgroundScope;

import dev.weft.CompletableDeferred;
import dev.weft.CompletableJob;
import dev.weft.CoroutineContext;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.Dispatchers;
import dev.weft.Retry;
import dev.weft.Start;
import dev.weft.ThrowingConsumer;
import dev.weft.channel.Channel;
import dev.weft.channel.ChannelResult;
import dev.weft.channel.Overflow;
import dev.weft.channel.Select;
import dev.weft.channel.SendResult;
import dev.weft.flow.Flow;
import dev.weft.flow.IndexedValue;
import dev.weft.flow.MutableStateFlow;
import dev.weft.flow.SharingStarted;
import dev.weft.kafka.ConsumerOptions;
import dev.weft.streams.Promise;
import dev.weft.streams.Publishers;
import dev.weft.sync.Batcher;
import dev.weft.sync.Mutex;
import dev.weft.sync.RateLimiter;
import dev.weft.sync.ReadWriteMutex;
import dev.weft.sync.Semaphore;
import dev.weft.sync.SingleFlight;
import dev.weft.test.FlowProbe;
import io.github.resilience4j.bulkhead.Bulkhead;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.reactivex.rxjava3.core.Completable;
import io.reactivex.rxjava3.core.Flowable;
import io.reactivex.rxjava3.core.Maybe;
import io.reactivex.rxjava3.core.Observable;
import io.reactivex.rxjava3.core.Single;
import java.lang.reflect.Array;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Proxy;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringDeserializer;
import reactor.core.publisher.Mono;

/** A harmless value of each type that the API takes. They are made inside a test's coroutine. */
final class SampleValues {
    static final class Missing extends RuntimeException {
        private static final long serialVersionUID = 1;

        Missing(Class<?> type) {
            super(type.getName());
        }
    }

    private record Sample(Class<?> type, Supplier<?> make) {}

    /** The first that fits is taken. */
    private static final List<Sample> SAMPLES = List.of(
            new Sample(String.class, () -> "text"),
            new Sample(int.class, () -> 1),
            new Sample(long.class, () -> 1L),
            new Sample(double.class, () -> 0.5),
            new Sample(Class.class, () -> String.class),
            new Sample(Duration.class, () -> Duration.ofSeconds(1)),
            new Sample(RuntimeException.class, RuntimeException::new),
            new Sample(List.class, () -> List.of("text")),
            new Sample(
                    Map.class,
                    () -> Map.of(
                            "bootstrap.servers",
                            "127.0.0.1:0",
                            "group.id",
                            "group",
                            "key.deserializer",
                            StringDeserializer.class,
                            "value.deserializer",
                            StringDeserializer.class)),
            new Sample(CompletableFuture.class, CompletableFuture::new),
            new Sample(java.util.stream.Collector.class, Collectors::toList),
            new Sample(CompletableDeferred.class, CompletableDeferred::create),
            new Sample(CompletableJob.class, CompletableJob::create),
            new Sample(CoroutineContext.class, CoroutineContext::empty),
            new Sample(dev.weft.Dispatcher.class, () -> Dispatchers.DEFAULT),
            new Sample(
                    dev.weft.CoroutineScope.class,
                    () -> backgroundScope().supervisedChild(CoroutineExceptionHandler.of((_, _) -> {}))),
            new Sample(Start.class, () -> Start.DEFAULT),
            new Sample(Retry.class, () -> Retry.times(1)),
            new Sample(Channel.class, () -> Channel.buffered(1)),
            new Sample(Overflow.class, () -> Overflow.SUSPEND),
            new Sample(dev.weft.channel.Clause.class, () -> Select.onDefault(() -> 1)),
            new Sample(ChannelResult.Closed.class, () -> new ChannelResult.Closed<>(null)),
            new Sample(ChannelResult.Empty.class, ChannelResult.Empty::new),
            new Sample(ChannelResult.Value.class, () -> new ChannelResult.Value<>(1)),
            new Sample(IndexedValue.class, () -> new IndexedValue<>(0, 1)),
            new Sample(Flow.class, () -> Flow.of(1)),
            new Sample(MutableStateFlow.class, () -> MutableStateFlow.of(1)),
            new Sample(SharingStarted.class, () -> SharingStarted.LAZILY),
            new Sample(SingleFlight.class, () -> SingleFlight.create(backgroundScope())),
            new Sample(
                    Batcher.class, () -> Batcher.create(backgroundScope(), 1, Duration.ZERO, _ -> Map.of("text", 1))),
            new Sample(
                    ProcessBuilder.class,
                    () -> new ProcessBuilder(System.getProperty("java.home") + "/bin/java", "-version")),
            new Sample(ScopedValue.class, ScopedValue::newInstance),
            new Sample(ThreadLocal.class, ThreadLocal::new),
            new Sample(SendResult.Sent.class, SendResult.Sent::new),
            new Sample(SendResult.Full.class, SendResult.Full::new),
            new Sample(SendResult.Closed.class, () -> new SendResult.Closed(null)),
            new Sample(Mutex.class, Mutex::new),
            new Sample(ReadWriteMutex.class, ReadWriteMutex::new),
            new Sample(Semaphore.class, () -> new Semaphore(1)),
            new Sample(RateLimiter.class, () -> RateLimiter.of(1, Duration.ofSeconds(1))),
            new Sample(
                    FlowProbe.class,
                    () -> SampleValues.<FlowProbe<Object>>takenFrom(
                            block -> FlowProbe.test(Flow.flow(_ -> awaitCancellation()), block))),
            new Sample(dev.weft.streams.Publisher.class, Publishers::never),
            new Sample(Promise.class, () -> Promise.resolve(1)),
            new Sample(Mono.class, Mono::never),
            new Sample(Flowable.class, Flowable::never),
            new Sample(Observable.class, Observable::never),
            new Sample(Single.class, Single::never),
            new Sample(Maybe.class, Maybe::never),
            new Sample(Completable.class, Completable::never),
            new Sample(ConsumerOptions.class, ConsumerOptions::defaults),
            new Sample(ProducerRecord.class, () -> new ProducerRecord<>("topic", "value")),
            new Sample(CircuitBreaker.class, () -> CircuitBreaker.ofDefaults("breaker")),
            new Sample(Bulkhead.class, () -> Bulkhead.ofDefaults("bulkhead")));

    private SampleValues() {}

    static Object of(Type type) {
        return switch (type) {
            case ParameterizedType generic
            when generic.getRawType() == Collection.class -> List.of(of(generic.getActualTypeArguments()[0]));
            case ParameterizedType generic -> of(generic.getRawType());
            case WildcardType wildcard -> of(wildcard.getUpperBounds()[0]);
            case GenericArrayType array
            when array.getGenericComponentType() instanceof ParameterizedType element ->
                of(((Class<?>) element.getRawType()).arrayType());
            case GenericArrayType _ -> of(Object[].class);
            case Class<?> raw -> ofClass(raw);
            case TypeVariable<?> variable -> of(variable.getBounds()[0]);
            default -> throw new IllegalArgumentException("A new kind of type: " + type);
        };
    }

    private static Object ofClass(Class<?> type) {
        if (type.isArray()) {
            Object array = Array.newInstance(type.componentType(), 1);
            Array.set(array, 0, ofClass(type.componentType()));
            return array;
        }
        for (Sample sample : SAMPLES) {
            if (type.isAssignableFrom(sample.type())) {
                return sample.make().get();
            }
        }
        if (type.isInterface() && !type.isSealed()) {
            return Proxy.newProxyInstance(
                    SampleValues.class.getClassLoader(),
                    new Class<?>[] {type},
                    (_, method, _) -> method.getReturnType() == boolean.class ? Boolean.FALSE : null);
        }
        throw new Missing(type);
    }

    /** What a method hands to its block, which then stays open. */
    private static <T> T takenFrom(ThrowingConsumer<ThrowingConsumer<T, RuntimeException>, RuntimeException> method) {
        CompletableDeferred<T> taken = CompletableDeferred.create();
        launch(() -> method.accept(value -> {
            taken.complete(value);
            awaitCancellation();
        }));
        return taken.await();
    }
}
