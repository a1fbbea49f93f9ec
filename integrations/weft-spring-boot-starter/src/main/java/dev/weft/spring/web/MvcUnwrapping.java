package dev.weft.spring.web;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.Ordered;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/** Offers a child's exception to the other resolvers before a catch-all handler can take its wrapper. */
final class MvcUnwrapping implements HandlerExceptionResolver, Ordered {
    private final Supplier<List<HandlerExceptionResolver>> resolvers;

    MvcUnwrapping(ObjectProvider<HandlerExceptionResolver> resolvers) {
        this.resolvers = SingletonSupplier.of(() -> resolvers.orderedStream().toList())::obtain;
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public @Nullable ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception thrown) {
        Exception original = Failures.original(thrown);
        if (original.equals(thrown)) {
            return null;
        }
        for (HandlerExceptionResolver resolver : resolvers.get()) {
            ModelAndView answer = resolver.resolveException(request, response, handler, original);
            if (answer != null) {
                return answer;
            }
        }
        return null;
    }
}
