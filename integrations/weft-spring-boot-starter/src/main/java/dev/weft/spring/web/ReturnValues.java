package dev.weft.spring.web;

import dev.weft.Deferred;
import dev.weft.flow.Flow;
import dev.weft.reactor.Reactor;
import dev.weft.spring.support.ResponseJobs;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ReactiveTypeDescriptor;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Makes {@code Flow} and {@code Deferred} reactive types, which Spring then treats as {@code Flux} and {@code Mono}. */
final class ReturnValues {
    private ReturnValues() {}

    /** Whatever cancels the subscription cancels the work. The functions are called as a value is converted. */
    static void register(
            ReactiveAdapterRegistry registry,
            ResponseJobs jobs,
            BiFunction<Flow<?>, Flux<?>, Flux<?>> untilShutdown,
            UnaryOperator<Flux<?>> perRequest) {
        registry.registerReactiveType(
                ReactiveTypeDescriptor.multiValue(Flow.class, Flow::empty),
                flow -> perRequest.apply(
                        untilShutdown.apply((Flow<?>) flow, Reactor.asFlux(jobs.track((Flow<?>) flow)))),
                Reactor::asFlow);
        registry.registerReactiveType(
                ReactiveTypeDescriptor.nonDeferredAsyncValue(
                        Deferred.class, () -> Deferred.from(Mono.empty().toFuture())),
                deferred -> perRequest.apply(resultOf((Deferred<?>) deferred)).singleOrEmpty(),
                publisher -> Deferred.from(Mono.from(publisher).toFuture()));
    }

    private static Flux<?> resultOf(Deferred<?> deferred) {
        return Reactor.asMono(deferred)
                .doOnCancel(() -> deferred.cancelBecause("The request has ended"))
                .flux();
    }
}
