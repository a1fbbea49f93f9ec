package dev.weft.streams;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Flow;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Writes down its signals: each value, {@code |} for the completion, and {@code !message} for an error. */
final class Trace<T> implements Flow.Subscriber<T> {
    private final List<String> signals = new CopyOnWriteArrayList<>();
    Flow.Subscription subscription;
    Throwable error;
    Consumer<T> afterValue = _ -> {};
    Supplier<String> stamp = () -> "";

    static <T> Trace<T> of(Publisher<T> source) {
        return of(source, Long.MAX_VALUE);
    }

    static <T> Trace<T> of(Publisher<T> source, long demand) {
        return new Trace<T>().follow(source, demand);
    }

    private long firstDemand;

    Trace<T> follow(Publisher<? extends T> source, long demand) {
        firstDemand = demand;
        source.subscribe(this);
        return this;
    }

    @Override
    public void onSubscribe(Flow.Subscription offered) {
        subscription = offered;
        if (firstDemand > 0) {
            offered.request(firstDemand);
        }
    }

    @Override
    public void onNext(T value) {
        signals.add(value + stamp.get());
        afterValue.accept(value);
    }

    @Override
    public void onError(Throwable failure) {
        error = failure;
        signals.add("!" + failure.getMessage() + stamp.get());
    }

    @Override
    public void onComplete() {
        signals.add("|" + stamp.get());
    }

    @Override
    public String toString() {
        return String.join(" ", signals);
    }
}
