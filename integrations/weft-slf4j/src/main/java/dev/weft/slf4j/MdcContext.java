package dev.weft.slf4j;

import static java.util.Objects.requireNonNull;

import dev.weft.ThreadContextElement;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/**
 * Immutable entries that fill the {@link MDC} wherever a coroutine and its children run. They replace what the thread
 * had, and the thread gets that back afterwards.
 *
 * {@snippet :
 * withContext(MdcContext.current().with("request", id), () -> {
 *     launch(() -> log.info("this line carries the request"));
 * });
 * }
 *
 * <p>{@link MDC#put} changes the thread and not this element: children do not inherit the entry, and on a thread-bound
 * dispatcher it is gone after the next wait. To keep it, enter {@code withContext(MdcContext.current(), ...)}.
 */
public final class MdcContext implements ThreadContextElement<@Nullable Map<String, String>> {
    /** Finds the element in a context. */
    public static final Key<MdcContext> KEY = new Key<>("MdcContext");

    private final Map<String, String> entries;

    private MdcContext(Map<String, String> entries) {
        this.entries = Collections.unmodifiableMap(entries);
    }

    /** What the calling thread's MDC holds now. */
    public static MdcContext current() {
        Map<String, String> entries = MDC.getCopyOfContextMap();
        return new MdcContext(entries == null ? Map.of() : entries);
    }

    /** A copy of these entries, and no others. */
    public static MdcContext of(Map<String, String> entries) {
        var copy = new LinkedHashMap<>(requireNonNull(entries, "entries must not be null"));
        copy.keySet().forEach(key -> requireNonNull(key, "a key of entries must not be null"));
        return new MdcContext(copy);
    }

    /** A new element with one entry added or replaced. */
    public MdcContext with(String key, String value) {
        var copy = new LinkedHashMap<>(entries);
        copy.put(requireNonNull(key, "key must not be null"), requireNonNull(value, "value must not be null"));
        return new MdcContext(copy);
    }

    @Override
    public Key<MdcContext> key() {
        return KEY;
    }

    @Override
    public @Nullable Map<String, String> updateThreadContext() {
        Map<String, String> previous = MDC.getCopyOfContextMap();
        install(entries);
        return previous;
    }

    @Override
    public void restoreThreadContext(@Nullable Map<String, String> previous) {
        install(previous);
    }

    private static void install(@Nullable Map<String, String> entries) {
        if (entries == null || entries.isEmpty()) {
            MDC.clear();
        } else {
            MDC.setContextMap(entries);
        }
    }

    @Override
    public String toString() {
        return "MdcContext" + entries;
    }
}
