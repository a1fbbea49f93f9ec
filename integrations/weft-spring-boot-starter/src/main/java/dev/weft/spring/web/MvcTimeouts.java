package dev.weft.spring.web;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.util.ClassUtils;
import org.springframework.web.filter.ServerHttpObservationFilter;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/** Answers a timeout that no other resolver has taken. */
final class MvcTimeouts implements HandlerExceptionResolver {
    private static final boolean FILTER_RECORDS = ClassUtils.hasMethod(
            ServerHttpObservationFilter.class, "recordHandledException", HttpServletRequest.class, Throwable.class);

    @Override
    public @Nullable ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception thrown) {
        if (!Failures.isPlainTimeout(thrown) || response.isCommitted()) {
            return null;
        }
        byte[] body = Failures.reportTimeout(request.getMethod(), request.getRequestURI(), thrown);
        recordInObservation(request, thrown);
        response.setStatus(HttpStatus.GATEWAY_TIMEOUT.value());
        response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
        try {
            response.getOutputStream().write(body);
        } catch (IOException | IllegalStateException _) {
            // The client has gone, or the controller has taken the writer. The status says it all.
        }
        return new ModelAndView();
    }

    private static void recordInObservation(HttpServletRequest request, Exception timeout) {
        if (FILTER_RECORDS) {
            ServerHttpObservationFilter.recordHandledException(request, timeout);
        } else {
            ServerHttpObservationFilter.findObservationContext(request).ifPresent(context -> context.setError(timeout));
        }
    }
}
