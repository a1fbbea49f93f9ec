package dev.weft;

import dev.weft.internal.util.Arguments;

/**
 * Names a coroutine, and its children unless they have names of their own.
 *
 * @param name what {@link Job#name} returns
 */
public record CoroutineName(String name) implements CoroutineContext.Element {
    /** Finds the name in a context. */
    public static final Key<CoroutineName> KEY = new Key<>("CoroutineName");

    /** Makes the element. */
    public CoroutineName {
        Arguments.notNull(name, "name");
    }

    @Override
    public Key<CoroutineName> key() {
        return KEY;
    }
}
