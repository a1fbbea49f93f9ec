package dev.weft.bench.rows;

import dev.weft.CoroutineScope;
import dev.weft.bench.Group;
import dev.weft.bench.Row;
import dev.weft.bench.Unit;
import dev.weft.flow.MutableStateFlow;
import dev.weft.swing.Column;
import dev.weft.swing.SwingBindings;
import dev.weft.swing.SwingDispatchers;
import java.awt.EventQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import javax.swing.JScrollPane;
import javax.swing.JTable;
import javax.swing.event.TableModelEvent;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * One operation copies a list, changes a random row, sets the state, and waits until the bound table has been told and
 * the event is over. It fails unless the table heard of that row alone.
 */
@Row(group = Group.SWING, title = "Swing: changing one of 100,000 rows", unit = Unit.MILLIS, limit = 16)
@State(Scope.Benchmark)
public class SwingChangeOneRow {
    private static final int ROWS = 100_000;

    private record Stock(int id, String name, int count) {}

    private final MutableStateFlow<List<Stock>> stock = MutableStateFlow.of(IntStream.range(0, ROWS)
            .mapToObj(id -> new Stock(id, "Item " + id, 0))
            .toList());
    private final CoroutineScope scope = CoroutineScope.supervised(SwingDispatchers.swing());
    private final BlockingQueue<TableModelEvent> events = new LinkedBlockingQueue<>();
    private final SplittableRandom random = new SplittableRandom(1);

    @Setup
    public void bindTable() throws Exception {
        EventQueue.invokeAndWait(() -> {
            var table = new JTable();
            var viewport = new JScrollPane(table).getViewport();
            SwingBindings.bindRows(
                    scope,
                    table,
                    stock,
                    Stock::id,
                    Column.of("Name", Stock::name),
                    Column.of("Count", Integer.class, Stock::count));
            viewport.setSize(400, 600);
            viewport.doLayout();
            table.changeSelection(ROWS / 2, 0, false, false); // which also scrolls there
            table.getModel().addTableModelListener(events::add);
        });
    }

    @TearDown
    public void unbind() {
        scope.close();
    }

    @Benchmark
    public int weft() throws Exception {
        int row = random.nextInt(ROWS);
        var next = new ArrayList<>(stock.value());
        Stock old = next.get(row);
        next.set(row, new Stock(old.id(), old.name(), old.count() + 1));
        stock.setValue(next);

        TableModelEvent event = events.take();
        EventQueue.invokeAndWait(() -> {});
        if (event.getFirstRow() != row || event.getLastRow() != row || !events.isEmpty()) {
            throw new IllegalStateException("Changing row " + row + " touched others");
        }
        return row;
    }
}
