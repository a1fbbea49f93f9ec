package dev.weft.swing;

import dev.weft.internal.ui.ListDiff;
import java.util.ArrayList;
import java.util.List;
import javax.swing.table.AbstractTableModel;
import org.jspecify.annotations.Nullable;

/**
 * The model of a bound table.
 *
 * @param <T> the rows
 */
@SuppressWarnings("serial")
final class RowsModel<T> extends AbstractTableModel implements ListDiff.Target<T> {
    final List<T> rows = new ArrayList<>();
    private final List<Column<? super T>> columns;

    RowsModel(List<Column<? super T>> columns) {
        this.columns = columns;
    }

    @Override
    public int getRowCount() {
        return rows.size();
    }

    @Override
    public int getColumnCount() {
        return columns.size();
    }

    @Override
    public String getColumnName(int column) {
        return columns.get(column).title;
    }

    @Override
    public Class<?> getColumnClass(int column) {
        return columns.get(column).type;
    }

    @Override
    public @Nullable Object getValueAt(int row, int column) {
        return columns.get(column).valueOf.apply(rows.get(row));
    }

    @Override
    public void remove(int from, int toExclusive) {
        rows.subList(from, toExclusive).clear();
        fireTableRowsDeleted(from, toExclusive - 1);
    }

    @Override
    public void add(int index, List<T> added) {
        rows.addAll(index, added);
        fireTableRowsInserted(index, index + added.size() - 1);
    }

    @Override
    public void set(int index, T row) {
        rows.set(index, row);
        fireTableRowsUpdated(index, index);
    }
}
