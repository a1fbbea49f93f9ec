package dev.weft.swing;

import dev.weft.internal.ui.ListDiff;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import javax.swing.AbstractListModel;
import javax.swing.ComboBoxModel;
import org.jspecify.annotations.Nullable;

/**
 * The model of a bound list or combo box. Unlike Swing's own, it never picks another item by itself.
 *
 * @param <T> the items
 */
@SuppressWarnings("serial")
final class ItemsModel<T> extends AbstractListModel<T> implements ComboBoxModel<T>, ListDiff.Target<T> {
    final List<T> items;
    private @Nullable Object selected;

    ItemsModel(List<T> initial) {
        items = new ArrayList<>(initial);
    }

    @Override
    public int getSize() {
        return items.size();
    }

    /** Null beyond the items, as a combo box expects. */
    @Override
    public @Nullable T getElementAt(int index) {
        return index >= 0 && index < items.size() ? items.get(index) : null;
    }

    @Override
    public @Nullable Object getSelectedItem() {
        return selected;
    }

    @Override
    public void setSelectedItem(@Nullable Object item) {
        if (!Objects.equals(selected, item)) {
            selected = item;
            fireContentsChanged(this, -1, -1);
        }
    }

    @Override
    public void remove(int from, int toExclusive) {
        items.subList(from, toExclusive).clear();
        fireIntervalRemoved(this, from, toExclusive - 1);
    }

    @Override
    public void add(int index, List<T> added) {
        items.addAll(index, added);
        fireIntervalAdded(this, index, index + added.size() - 1);
    }

    @Override
    public void set(int index, T item) {
        items.set(index, item);
        fireContentsChanged(this, index, index);
    }
}
