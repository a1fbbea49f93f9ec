package dev.weft.javafx;

import dev.weft.internal.ui.ListDiff;
import dev.weft.internal.ui.Rows;
import dev.weft.internal.ui.Widgets.Items;
import java.util.List;
import java.util.Objects;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import javafx.collections.transformation.SortedList;
import javafx.scene.control.ComboBox;
import javafx.scene.control.ListView;
import javafx.scene.control.TableView;

/** Prepares each kind of widget for having its items bound. */
final class JavaFxItems {
    private JavaFxItems() {}

    static <T> Items<T> of(ObservableList<T> items) {
        return new Items<>(() -> items, diff -> diff.applyTo(new ListTarget<>(items), false));
    }

    static <T> Items<T> of(ListView<T> list) {
        Rows<T> rows = JavaFxRows.of(list);
        int[] selected = rows.selected();
        ObservableList<T> items = FXCollections.observableArrayList(rows.items());
        list.setItems(items);
        rows.ensureSelected(selected);
        return Items.of(rows, new ListTarget<>(items));
    }

    static <T> Items<T> of(TableView<T> table) {
        Rows<T> rows = JavaFxRows.of(table);
        int[] selected = rows.selected();
        ObservableList<T> items = FXCollections.observableArrayList(rows.items());
        var sorted = new SortedList<>(items);
        sorted.comparatorProperty().bind(table.comparatorProperty());
        table.setItems(sorted);
        rows.ensureSelected(selected);
        return new Items<>(
                () -> items, diff -> rows.update(diff, new ListTarget<>(items, sorted.getComparator() != null)));
    }

    static <T> Items<T> of(ComboBox<T> box) {
        ObservableList<T> items =
                FXCollections.observableArrayList(Objects.requireNonNullElse(box.getItems(), List.<T>of()));
        T initial = box.getValue();
        box.setItems(items);
        box.setValue(initial);
        return new Items<>(() -> items, diff -> {
            T value = diff.successorOf(box.getValue());
            diff.applyTo(new ListTarget<>(items), true);
            if (box.getSelectionModel().getSelectedIndex() != items.indexOf(value)) {
                box.getSelectionModel().clearSelection();
            }
            box.setValue(value);
        });
    }

    private record ListTarget<T>(ObservableList<T> list, boolean takesRangesItemByItem) implements ListDiff.Target<T> {
        ListTarget(ObservableList<T> list) {
            this(list, false);
        }

        @Override
        public void remove(int from, int toExclusive) {
            list.remove(from, toExclusive);
        }

        @Override
        public void add(int index, List<T> items) {
            list.addAll(index, items);
        }

        @Override
        public void set(int index, T item) {
            list.set(index, item);
        }
    }
}
