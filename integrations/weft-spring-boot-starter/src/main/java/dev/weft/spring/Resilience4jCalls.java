package dev.weft.spring;

import dev.weft.CancelledError;
import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.channel.ReceiveChannel;
import dev.weft.flow.SharedFlow;
import dev.weft.resilience4j.Resilience4j;
import io.github.resilience4j.bulkhead.Bulkhead;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.spring6.bulkhead.configure.BulkheadAspectExt;
import io.github.resilience4j.spring6.circuitbreaker.configure.CircuitBreakerAspectExt;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.reflect.MethodSignature;
import org.jspecify.annotations.Nullable;

/**
 * Has {@link Resilience4j} make a coroutine's calls of {@code @CircuitBreaker} and {@code @Bulkhead} methods. Outside a
 * coroutine, the library makes them as it always does.
 */
final class Resilience4jCalls implements CircuitBreakerAspectExt, BulkheadAspectExt {
    /** A method that returns one of these may have launched work that is meant to outlast it, so it gets no scope. */
    private static final List<Class<?>> RUNNING_WORK =
            List.of(Job.class, Future.class, ReceiveChannel.class, SharedFlow.class);

    @Override
    @SuppressWarnings("rawtypes") // as in the interfaces
    public boolean canHandleReturnType(Class returnType) {
        return !CompletionStage.class.isAssignableFrom(returnType);
    }

    @Override
    public @Nullable Object handle(ProceedingJoinPoint call, CircuitBreaker breaker, String methodName)
            throws Throwable {
        if (needsScope(call)) {
            return Resilience4j.withCircuitBreaker(breaker, () -> proceed(call));
        }
        try {
            return breaker.executeCheckedSupplier(call::proceed);
        } catch (CancelledError cancelled) {
            breaker.releasePermission(); // the library sees no Error
            throw cancelled;
        }
    }

    @Override
    public @Nullable Object handle(ProceedingJoinPoint call, Bulkhead bulkhead, String methodName) throws Throwable {
        return needsScope(call)
                ? Resilience4j.withBulkhead(bulkhead, () -> proceed(call))
                : bulkhead.executeCheckedSupplier(call::proceed);
    }

    private static boolean needsScope(ProceedingJoinPoint call) {
        Class<?> returnType = ((MethodSignature) call.getSignature()).getReturnType();
        return Coroutines.isInCoroutine() && RUNNING_WORK.stream().noneMatch(type -> type.isAssignableFrom(returnType));
    }

    /** The caller gets what the method threw, so a checked exception is one that it declares. */
    @SuppressWarnings("unchecked")
    private static <X extends Throwable> @Nullable Object proceed(ProceedingJoinPoint call) throws X {
        try {
            return call.proceed();
        } catch (Throwable thrown) {
            throw (X) thrown;
        }
    }
}
