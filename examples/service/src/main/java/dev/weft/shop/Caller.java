package dev.weft.shop;

import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.springframework.security.core.context.SecurityContextHolder;

/** Whom a piece of work was done for. Answers show it, so that one can see the context arrive. */
record Caller(String user, @Nullable String trace) {
    /** The user of Spring Security, and the trace that the log would show. */
    static Caller current() {
        var login = SecurityContextHolder.getContext().getAuthentication();
        return new Caller(login == null ? "nobody" : login.getName(), MDC.get("traceId"));
    }
}
