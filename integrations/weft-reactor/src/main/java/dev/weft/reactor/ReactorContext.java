package dev.weft.reactor;

import static java.util.Objects.requireNonNull;

import dev.weft.CoroutineContext;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/**
 * Reactor's context as an element of a coroutine's.
 *
 * <p>A coroutine that {@link Reactor} starts for a subscriber gets the subscriber's entries, on top of any that the
 * builder was given. With no entries from either, it has no such element. A publisher that {@code Reactor} subscribes
 * to for a coroutine sees the coroutine's entries.
 *
 * @param view the entries
 */
public record ReactorContext(ContextView view) implements CoroutineContext.Element {
    /** Finds this element in a coroutine's context. */
    public static final Key<ReactorContext> KEY = new Key<>("ReactorContext");

    /** An element that holds these entries. */
    public ReactorContext {
        requireNonNull(view, "view must not be null");
    }

    @Override
    public Key<ReactorContext> key() {
        return KEY;
    }

    static ContextView entriesOf(CoroutineContext context) {
        ReactorContext element = context.get(KEY);
        return element == null ? Context.empty() : element.view;
    }

    static CoroutineContext merge(CoroutineContext context, ContextView entries) {
        return entries.isEmpty()
                ? context
                : context.plus(new ReactorContext(Context.of(entriesOf(context)).putAll(entries)));
    }
}
