package dev.weft.spring;

import dev.weft.CancelledError;
import io.github.resilience4j.core.functions.CheckedSupplier;
import io.github.resilience4j.spring6.fallback.DefaultFallbackDecorator;
import io.github.resilience4j.spring6.fallback.FallbackDecorator;
import io.github.resilience4j.spring6.fallback.FallbackMethod;

/** Keeps a cancellation from the fallback methods of Resilience4j's annotations, which may take any {@code Throwable}. */
final class Resilience4jFallbacks implements FallbackDecorator {
    private final FallbackDecorator usual = new DefaultFallbackDecorator();

    @Override
    public boolean supports(Class<?> returnType) {
        return true;
    }

    @Override
    public CheckedSupplier<Object> decorate(FallbackMethod fallback, CheckedSupplier<Object> call) {
        return () -> {
            try {
                return call.get();
            } catch (CancelledError cancelled) {
                throw cancelled;
            } catch (Throwable failure) {
                CheckedSupplier<Object> failedCall = () -> {
                    throw failure;
                };
                return usual.decorate(fallback, failedCall).get();
            }
        };
    }
}
