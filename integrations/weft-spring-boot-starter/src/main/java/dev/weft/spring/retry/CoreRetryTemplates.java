package dev.weft.spring.retry;

import dev.weft.CancelledError;
import java.time.Duration;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.retry.RetryPolicy;
import org.springframework.core.retry.RetryTemplate;
import org.springframework.util.backoff.BackOff;

/** Puts {@link Retries the rule} before the policy of each bean of Spring Framework's {@code RetryTemplate}. */
final class CoreRetryTemplates implements BeanPostProcessor {
    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof RetryTemplate template) {
            template.setRetryPolicy(new Limited(template.getRetryPolicy()));
        }
        return bean;
    }

    private record Limited(RetryPolicy policy) implements RetryPolicy {
        /** The template would wrap a cancellation in an exception, which would make it a failure. */
        @Override
        public boolean shouldRetry(Throwable failure) {
            if (failure instanceof CancelledError cancelled) {
                throw cancelled;
            }
            return !Retries.mustEndAfter(failure) && policy.shouldRetry(failure);
        }

        @Override
        public Duration getTimeout() {
            return policy.getTimeout();
        }

        @Override
        public BackOff getBackOff() {
            return policy.getBackOff();
        }
    }
}
