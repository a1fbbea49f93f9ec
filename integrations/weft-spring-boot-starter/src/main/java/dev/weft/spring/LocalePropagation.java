package dev.weft.spring;

import dev.weft.ContextPropagator;
import dev.weft.CoroutineContext;
import dev.weft.ThreadContextElement;
import dev.weft.spring.support.ThreadValue;
import org.jspecify.annotations.Nullable;
import org.springframework.context.i18n.LocaleContext;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.context.i18n.SimpleLocaleContext;
import org.springframework.context.i18n.SimpleTimeZoneAwareLocaleContext;
import org.springframework.context.i18n.TimeZoneAwareLocaleContext;

/** Gives each coroutine its launcher's locale and time zone. */
final class LocalePropagation implements ContextPropagator {
    private static final CoroutineContext.Key<ThreadValue<?>> KEY = new CoroutineContext.Key<>("Locale");

    /** Bound while the application's {@code LocaleResolver} runs, as that may launch coroutines too. */
    private static final ScopedValue<Boolean> RESOLVING = ScopedValue.newInstance();

    @Override
    public @Nullable ThreadContextElement<?> capture() {
        LocaleContext current = LocaleContextHolder.getLocaleContext();
        if (current == null || RESOLVING.isBound()) {
            return null;
        }
        LocaleContext resolved = ScopedValue.where(RESOLVING, true).call(() -> resolve(current));
        return new ThreadValue<LocaleContext>(
                KEY, LocaleContextHolder::getLocaleContext, LocaleContextHolder::setLocaleContext, resolved);
    }

    /** Spring MVC's context reads the request at each use, and a coroutine may outlive that. */
    private static LocaleContext resolve(LocaleContext context) {
        try {
            return context instanceof TimeZoneAwareLocaleContext zoned
                    ? new SimpleTimeZoneAwareLocaleContext(zoned.getLocale(), zoned.getTimeZone())
                    : new SimpleLocaleContext(context.getLocale());
        } catch (RuntimeException failure) {
            return () -> {
                throw failure; // only for those who ask, as on the request's thread
            };
        }
    }
}
