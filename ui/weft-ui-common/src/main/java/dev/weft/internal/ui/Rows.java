package dev.weft.internal.ui;

import dev.weft.Cancellable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * A toolkit's list or table. A row's number is its index in {@link #items}, however the user has sorted the view.
 *
 * @param <T> the items
 */
public interface Rows<T> {
    /** A view with fast access by index. */
    List<T> items();

    /** The selected rows, the main one first. */
    int[] selected();

    /** Selects these and no others. The first becomes the main one. */
    void select(int[] rows);

    /** Whether the user is dragging over rows. */
    default boolean isSelecting() {
        return false;
    }

    /** Reports changes of the selection as finished edits, and those of the items as begun ones. */
    Cancellable listen(Editor.Edits edits);

    /** The rows in sight, from the top. None if the view is at its start, where it should stay. */
    int[] scrolledTo();

    /** Notes where a row in sight is on the screen. The result scrolls a given row to that place. */
    IntConsumer pin(int row);

    /** As {@link #select}, unless they are selected already. */
    default void ensureSelected(int[] rows) {
        if (!Arrays.equals(
                IntStream.of(rows).sorted().toArray(),
                IntStream.of(selected()).sorted().toArray())) {
            select(rows);
        }
    }

    /** Applies a difference to the list behind {@link #items}. The selection and the view follow their items. */
    default void update(ListDiff<T> diff, ListDiff.Target<T> target) {
        int[] selection = IntStream.of(selected())
                .map(diff::newIndexOf)
                .filter(row -> row >= 0)
                .toArray();
        int[] inSight = scrolledTo();
        int anchor = IntStream.concat(
                        IntStream.of(inSight).filter(diff::isUntouched),
                        IntStream.of(inSight).filter(diff::stays))
                .findFirst()
                .orElse(-1);
        IntConsumer scrollBack = anchor < 0 ? _ -> {} : pin(anchor);
        diff.applyTo(target, true);
        ensureSelected(selection);
        if (anchor >= 0) {
            scrollBack.accept(diff.newIndexOf(anchor));
        }
    }
}
