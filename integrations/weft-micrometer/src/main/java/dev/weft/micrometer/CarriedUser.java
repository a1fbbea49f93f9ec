package dev.weft.micrometer;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;

/**
 * Spring Security's user. A security context is mutable, so each coroutine gets a copy. Spring's accessor makes that
 * copy only when the child starts, by which time the launcher may have set another user.
 */
final class CarriedUser implements Carried {
    static final String KEY = "org.springframework.security.core.context.SecurityContext";

    private SecurityContext context = SecurityContextHolder.createEmptyContext();
    private @Nullable SecurityContext ofThread;

    CarriedUser() {
        context.setAuthentication(SecurityContextHolder.getContext().getAuthentication());
    }

    @Override
    public void enter() {
        ofThread = SecurityContextHolder.getContext();
        SecurityContextHolder.setContext(context);
    }

    @Override
    public void leave() {
        context = SecurityContextHolder.getContext();
        SecurityContextHolder.setContext(requireNonNull(ofThread));
    }
}
