package dev.weft.internal.ui;

import dev.weft.Cancellable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The selection of a list or a table, as its items.
 *
 * @param <V> one item or several
 */
public abstract class SelectionEditor<V extends @Nullable Object> implements Editor<V> {
    private final Rows<?> rows;

    private SelectionEditor(Rows<?> rows) {
        this.rows = rows;
    }

    /** The main selected item, or {@code null}. */
    public static <T> Editor<@Nullable T> single(Rows<T> rows) {
        return new SelectionEditor<@Nullable T>(rows) {
            @Override
            public @Nullable T value() {
                int[] selected = rows.selected();
                return selected.length == 0 ? null : rows.items().get(selected[0]);
            }

            @Override
            public void show(@Nullable T item) {
                int row = item == null ? -1 : rows.items().indexOf(item);
                rows.ensureSelected(row < 0 ? new int[0] : new int[] {row});
            }

            @Override
            public boolean offers(@Nullable T item) {
                return item == null || rows.items().contains(item);
            }
        };
    }

    /** All selected items, in the order of the list. */
    public static <T> Editor<List<T>> multiple(Rows<T> rows) {
        return new SelectionEditor<List<T>>(rows) {
            @Override
            public List<T> value() {
                return IntStream.of(rows.selected())
                        .sorted()
                        .mapToObj(rows.items()::get)
                        .toList();
            }

            @Override
            public void show(List<T> wanted) {
                Set<T> missing = new HashSet<>(wanted);
                List<T> items = new ArrayList<>(rows.items());
                rows.ensureSelected(IntStream.range(0, items.size())
                        .filter(row -> missing.remove(items.get(row)))
                        .toArray());
            }

            @Override
            public boolean offers(List<T> wanted) {
                return wanted.equals(value()) || new HashSet<>(rows.items()).containsAll(wanted);
            }
        };
    }

    @Override
    public final boolean isMidEdit() {
        return rows.isSelecting();
    }

    @Override
    public final Cancellable listen(Edits edits) {
        return rows.listen(edits);
    }
}
