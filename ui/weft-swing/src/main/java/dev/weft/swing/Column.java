package dev.weft.swing;

import static dev.weft.internal.util.Arguments.notNull;

import java.lang.invoke.MethodType;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A read-only column of a table that {@link SwingBindings#bindRows} fills.
 *
 * @param <T> the rows
 */
public final class Column<T> {
    final String title;
    final Class<?> type;
    final Function<? super T, ? extends @Nullable Object> valueOf;

    private Column(String title, Class<?> type, Function<? super T, ? extends @Nullable Object> valueOf) {
        this.title = notNull(title, "title");
        this.type = MethodType.methodType(notNull(type, "type")).wrap().returnType(); // int.class has no renderer
        this.valueOf = notNull(valueOf, "valueOf");
    }

    /** A column whose values are shown and sorted as text. */
    public static <T> Column<T> of(String title, Function<? super T, ? extends @Nullable Object> valueOf) {
        return new Column<>(title, Object.class, valueOf);
    }

    /** A column whose type chooses the table's renderer and sort order, as for numbers and booleans. */
    public static <T, V> Column<T> of(String title, Class<V> type, Function<? super T, ? extends @Nullable V> valueOf) {
        return new Column<>(title, type, valueOf);
    }
}
