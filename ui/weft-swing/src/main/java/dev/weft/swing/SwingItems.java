package dev.weft.swing;

import dev.weft.internal.ui.ListDiff;
import dev.weft.internal.ui.Rows;
import dev.weft.internal.ui.Widgets.Items;
import java.util.AbstractList;
import java.util.List;
import javax.swing.DefaultListModel;
import javax.swing.DefaultRowSorter;
import javax.swing.JComboBox;
import javax.swing.JList;
import javax.swing.JTable;
import javax.swing.ListModel;
import javax.swing.table.TableModel;
import javax.swing.table.TableRowSorter;

/** Prepares each kind of widget for having its items bound. */
final class SwingItems {
    private SwingItems() {}

    static <T> List<T> itemsOf(ListModel<T> model) {
        if (model instanceof ItemsModel<T> bound) {
            return bound.items;
        }
        return new AbstractList<>() {
            @Override
            public T get(int index) {
                return model.getElementAt(index);
            }

            @Override
            public int size() {
                return model.getSize();
            }
        };
    }

    static <T> Items<T> of(DefaultListModel<T> model) {
        var target = new ListDiff.Target<T>() {
            @Override
            public void remove(int from, int toExclusive) {
                model.removeRange(from, toExclusive - 1);
            }

            @Override
            public void add(int index, List<T> items) {
                model.addAll(index, items);
            }

            @Override
            public void set(int index, T item) {
                model.set(index, item);
            }
        };
        return new Items<>(() -> itemsOf(model), diff -> diff.applyTo(target, false));
    }

    static <T> Items<T> of(JList<T> list) {
        Rows<T> rows = SwingRows.of(list);
        int[] selected = rows.selected();
        var model = new ItemsModel<>(rows.items());
        list.setModel(model);
        rows.ensureSelected(selected);
        return Items.of(rows, model);
    }

    @SuppressWarnings("unchecked") // text that was typed into an editable box is no item, and comes back as it is
    static <T> Items<T> of(JComboBox<T> box) {
        var model = new ItemsModel<>(itemsOf(box.getModel()));
        model.setSelectedItem(box.getSelectedItem());
        box.setModel(model);
        return new Items<>(() -> model.items, diff -> {
            diff.applyTo(model, true);
            if (model.getSelectedItem() instanceof Object selected) {
                model.setSelectedItem(diff.successorOf((T) selected));
            }
        });
    }

    static <T> Items<T> of(JTable table, List<Column<? super T>> columns) {
        var model = new RowsModel<T>(columns);
        boolean hasOwnSorter = table.getRowSorter() != null && !table.getAutoCreateRowSorter();
        if (hasOwnSorter) {
            table.setRowSorter(null);
        }
        table.setModel(model);
        if (hasOwnSorter) {
            table.setRowSorter(new TableRowSorter<TableModel>(model));
        }
        Rows<T> rows = SwingRows.of(table);
        return new Items<>(() -> model.rows, diff -> {
            if (table.getRowSorter() instanceof DefaultRowSorter<?, ?> sorter) {
                sorter.setSortsOnUpdates(true);
            }
            rows.update(diff, model);
        });
    }
}
