package dev.weft.javafx;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Cancellable;
import dev.weft.internal.ui.Editor;
import dev.weft.internal.ui.Rows;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import javafx.beans.InvalidationListener;
import javafx.beans.Observable;
import javafx.beans.value.ObservableValue;
import javafx.collections.ObservableList;
import javafx.collections.transformation.SortedList;
import javafx.scene.control.Control;
import javafx.scene.control.IndexedCell;
import javafx.scene.control.ListView;
import javafx.scene.control.MultipleSelectionModel;
import javafx.scene.control.TableView;
import javafx.scene.control.skin.VirtualFlow;
import org.jspecify.annotations.Nullable;

/**
 * The selection and the scroll position of a list or a table. A <em>line</em> is a row's number in the view.
 *
 * @param <T> the items
 */
final class JavaFxRows<T> implements Rows<T> {
    private final Control control;
    private final ObservableValue<ObservableList<T>> lines;
    private final ObservableValue<? extends MultipleSelectionModel<T>> selection;

    private JavaFxRows(
            Control control,
            ObservableValue<ObservableList<T>> lines,
            ObservableValue<? extends MultipleSelectionModel<T>> selection) {
        this.control = control;
        this.lines = lines;
        this.selection = selection;
    }

    static <T> Rows<T> of(ListView<T> list) {
        return new JavaFxRows<>(notNull(list, "list"), list.itemsProperty(), list.selectionModelProperty());
    }

    static <T> Rows<T> of(TableView<T> table) {
        return new JavaFxRows<>(notNull(table, "table"), table.itemsProperty(), table.selectionModelProperty());
    }

    @Override
    public List<T> items() {
        return lines.getValue() instanceof SortedList<T> sorted
                ? Collections.unmodifiableList(sorted.getSource())
                : Objects.requireNonNullElse(lines.getValue(), List.<T>of());
    }

    private int rowOf(int line) {
        return lines.getValue() instanceof SortedList<T> sorted ? sorted.getSourceIndex(line) : line;
    }

    private int lineOf(int row) {
        return lines.getValue() instanceof SortedList<T> sorted ? sorted.getViewIndex(row) : row;
    }

    @Override
    public int[] selected() {
        MultipleSelectionModel<T> model = selection.getValue();
        if (model == null) {
            return new int[0];
        }
        int main = model.getSelectedIndex();
        int size = items().size();
        return IntStream.concat(
                        IntStream.of(main).filter(line -> line >= 0 && model.isSelected(line)),
                        model.getSelectedIndices().stream().mapToInt(Integer::intValue))
                .filter(line -> line >= 0 && line < size)
                .distinct()
                .map(this::rowOf)
                .toArray();
    }

    @Override
    public void select(int[] rows) {
        MultipleSelectionModel<T> model = selection.getValue();
        if (model == null) {
            return;
        }
        model.clearSelection();
        if (rows.length > 0) {
            int[] mainLast = IntStream.rangeClosed(1, rows.length)
                    .map(fromEnd -> lineOf(rows[rows.length - fromEnd]))
                    .toArray();
            model.selectIndices(mainLast[0], IntStream.of(mainLast).skip(1).toArray());
        }
    }

    /** A selection model tells of each of its steps, and sorting clears it on the way, so no report is a finished edit. */
    @Override
    public Cancellable listen(Editor.Edits edits) {
        var watcher = new Object() {
            private final InvalidationListener onChange = _ -> edits.begun();
            private List<Observable> watched = List.of();

            void watch() {
                stop();
                watched = inputs();
                watched.forEach(input -> input.addListener(onChange));
            }

            void stop() {
                watched.forEach(input -> input.removeListener(onChange));
            }
        };
        InvalidationListener onNewModel = _ -> {
            watcher.watch();
            edits.begun();
        };
        watcher.watch();
        lines.addListener(onNewModel);
        selection.addListener(onNewModel);
        return () -> {
            lines.removeListener(onNewModel);
            selection.removeListener(onNewModel);
            watcher.stop();
        };
    }

    private List<Observable> inputs() {
        List<Observable> inputs = new ArrayList<>();
        if (lines.getValue() != null) {
            inputs.add(lines.getValue());
        }
        if (selection.getValue() instanceof MultipleSelectionModel<T> model) {
            inputs.add(model.getSelectedIndices());
            inputs.add(model.selectedIndexProperty());
        }
        return inputs;
    }

    private @Nullable VirtualFlow<?> flow() {
        return control.lookup(".virtual-flow") instanceof VirtualFlow<?> flow ? flow : null;
    }

    @Override
    public int[] scrolledTo() {
        VirtualFlow<?> flow = flow();
        if (flow == null || flow.getPosition() <= 0) {
            return new int[0];
        }
        control.layout(); // the cells may be those of an earlier list
        IndexedCell<?> first = flow.getFirstVisibleCell();
        IndexedCell<?> last = flow.getLastVisibleCell();
        return first == null || last == null
                ? new int[0]
                : IntStream.range(first.getIndex(), Math.min(last.getIndex() + 1, items().size()))
                        .map(this::rowOf)
                        .toArray();
    }

    @Override
    public IntConsumer pin(int row) {
        VirtualFlow<?> flow = Objects.requireNonNull(flow());
        int line = lineOf(row);
        int size = items().size();
        IndexedCell<?> cell = flow.getVisibleCell(line);
        double offset = cell == null ? 0 : flow.isVertical() ? cell.getLayoutY() : cell.getLayoutX();
        return newRow -> {
            if (lineOf(newRow) != line || items().size() != size) {
                control.layout();
                flow.scrollToTop(lineOf(newRow));
                control.layout();
                flow.scrollPixels(-offset);
            }
        };
    }
}
