package dev.weft.swing;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Cancellable;
import dev.weft.internal.ui.Editor;
import dev.weft.internal.ui.Rows;
import java.awt.Point;
import java.awt.Rectangle;
import java.beans.PropertyChangeListener;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import javax.swing.JComponent;
import javax.swing.JList;
import javax.swing.JTable;
import javax.swing.JViewport;
import javax.swing.ListModel;
import javax.swing.ListSelectionModel;
import javax.swing.event.ListDataEvent;
import javax.swing.event.ListDataListener;
import javax.swing.event.ListSelectionListener;
import javax.swing.event.TableModelListener;
import javax.swing.table.TableModel;

/**
 * The selection and the scroll position of a list or a table. A <em>line</em> is a row's number in the view.
 *
 * @param <T> the items
 */
abstract class SwingRows<T> implements Rows<T> {
    private static final Set<String> MODELS = Set.of("model", "selectionModel");

    private final JComponent component;

    private SwingRows(JComponent component) {
        this.component = component;
    }

    static <T> Rows<T> of(JList<T> list) {
        return new OfList<>(notNull(list, "list"));
    }

    static <T> Rows<T> of(JTable table) {
        return new OfTable<>(notNull(table, "table"));
    }

    abstract ListSelectionModel selectionModel();

    abstract Cancellable onItemsChanged(Runnable listener);

    abstract int lineCount();

    abstract int lineAt(Point point);

    abstract int topOf(int line);

    int rowOf(int line) {
        return line;
    }

    /** It is -1 for a row that a filter hides. */
    int lineOf(int row) {
        return row;
    }

    @Override
    public final int[] selected() {
        return IntStream.of(selectionModel().getSelectedIndices())
                .filter(line -> line < lineCount())
                .map(this::rowOf)
                .toArray();
    }

    @Override
    public final void select(int[] rows) {
        ListSelectionModel selection = selectionModel();
        boolean wasAdjusting = selection.getValueIsAdjusting();
        selection.setValueIsAdjusting(true);
        selection.clearSelection();
        IntStream.of(rows)
                .map(this::lineOf)
                .filter(line -> line >= 0)
                .forEach(line -> selection.addSelectionInterval(line, line));
        selection.setValueIsAdjusting(wasAdjusting);
    }

    @Override
    public final boolean isSelecting() {
        return selectionModel().getValueIsAdjusting();
    }

    @Override
    public final Cancellable listen(Editor.Edits edits) {
        Cancellable[] onModels = {listenToModels(edits)};
        PropertyChangeListener onNewModel = event -> {
            if (MODELS.contains(event.getPropertyName())) {
                onModels[0].cancel();
                onModels[0] = listenToModels(edits);
                edits.begun();
            }
        };
        component.addPropertyChangeListener(onNewModel);
        return () -> {
            component.removePropertyChangeListener(onNewModel);
            onModels[0].cancel();
        };
    }

    private Cancellable listenToModels(Editor.Edits edits) {
        ListSelectionModel selection = selectionModel();
        ListSelectionListener onSelection = _ -> edits.finished();
        selection.addListSelectionListener(onSelection);
        Cancellable onItems = onItemsChanged(edits::begun);
        return () -> {
            selection.removeListSelectionListener(onSelection);
            onItems.cancel();
        };
    }

    @Override
    public final int[] scrolledTo() {
        if (!(component.getParent() instanceof JViewport viewport) || viewport.getViewPosition().y <= 0) {
            return new int[0];
        }
        Rectangle view = viewport.getViewRect();
        int first = lineAt(view.getLocation());
        int last = lineAt(new Point(view.x, view.y + view.height));
        return first < 0
                ? new int[0]
                : IntStream.range(first, last < 0 ? lineCount() : last + 1)
                        .map(this::rowOf)
                        .toArray();
    }

    @Override
    public final IntConsumer pin(int row) {
        var viewport = (JViewport) component.getParent();
        Point position = viewport.getViewPosition();
        int line = lineOf(row);
        int offset = topOf(line) - position.y;
        return newRow -> {
            int newLine = lineOf(newRow);
            if (newLine >= 0 && newLine != line) {
                viewport.doLayout(); // gives the view its new height
                int lowest = Math.max(0, component.getHeight() - viewport.getHeight());
                viewport.setViewPosition(new Point(position.x, Math.clamp((long) topOf(newLine) - offset, 0, lowest)));
            }
        };
    }

    private static final class OfList<T> extends SwingRows<T> {
        private final JList<T> list;

        OfList(JList<T> list) {
            super(list);
            this.list = list;
        }

        @Override
        public List<T> items() {
            return SwingItems.itemsOf(list.getModel());
        }

        @Override
        ListSelectionModel selectionModel() {
            return list.getSelectionModel();
        }

        @Override
        Cancellable onItemsChanged(Runnable listener) {
            ListModel<T> model = list.getModel();
            var adapter = new ListDataListener() {
                @Override
                public void intervalAdded(ListDataEvent event) {
                    listener.run();
                }

                @Override
                public void intervalRemoved(ListDataEvent event) {
                    listener.run();
                }

                @Override
                public void contentsChanged(ListDataEvent event) {
                    listener.run();
                }
            };
            model.addListDataListener(adapter);
            return () -> model.removeListDataListener(adapter);
        }

        @Override
        int lineCount() {
            return list.getModel().getSize();
        }

        @Override
        int lineAt(Point point) {
            return list.locationToIndex(point);
        }

        @Override
        int topOf(int line) {
            return list.indexToLocation(line).y;
        }
    }

    private static final class OfTable<T> extends SwingRows<T> {
        private final JTable table;

        OfTable(JTable table) {
            super(table);
            this.table = table;
        }

        @Override
        @SuppressWarnings("unchecked") // a table has no type of row, so the caller has to name the same one twice
        public List<T> items() {
            if (table.getModel() instanceof RowsModel<?> model) {
                return (List<T>) model.rows;
            }
            if (table.getRowCount() > 0) {
                throw new IllegalStateException("The selection of this table cannot be bound, as its model has only"
                        + " cells. Fill it with bindRows, or bind the row's index with bindBothWays");
            }
            return List.of();
        }

        @Override
        ListSelectionModel selectionModel() {
            return table.getSelectionModel();
        }

        @Override
        Cancellable onItemsChanged(Runnable listener) {
            TableModel model = table.getModel();
            TableModelListener adapter = _ -> listener.run();
            model.addTableModelListener(adapter);
            return () -> model.removeTableModelListener(adapter);
        }

        @Override
        int lineCount() {
            return table.getRowCount();
        }

        @Override
        int lineAt(Point point) {
            return table.rowAtPoint(point);
        }

        @Override
        int topOf(int line) {
            return table.getCellRect(line, 0, true).y;
        }

        @Override
        int rowOf(int line) {
            return table.convertRowIndexToModel(line);
        }

        @Override
        int lineOf(int row) {
            return table.convertRowIndexToView(row);
        }
    }
}
