package dev.weft.swing;

import static dev.weft.swing.SwingBindings.*;
import static dev.weft.swing.SwingEvents.*;
import static org.assertj.core.api.Assertions.*;

import dev.weft.*;
import dev.weft.flow.*;
import java.awt.Point;
import java.util.*;
import java.util.List;
import java.util.concurrent.*;
import java.util.function.*;
import java.util.stream.*;
import javax.swing.*;
import javax.swing.table.*;
import org.junit.jupiter.api.*;
import org.junit.jupiter.params.*;
import org.junit.jupiter.params.provider.*;

class ItemsTest extends FormTest {
    private record Person(int id, String name) {}

    private static final Person ADA = new Person(1, "Ada");
    private static final Person BOB = new Person(2, "Bob");
    private static final Person CY = new Person(3, "Cy");
    private static final Person ZED = new Person(1, "Zed");

    private final MutableStateFlow<List<Person>> people = MutableStateFlow.of(List.of(ADA, BOB, CY));
    private final MutableStateFlow<Person> chosen = MutableStateFlow.of(null);
    private final List<Person> written = new CopyOnWriteArrayList<>();
    private JList<Person> list;
    private JTable table;
    private JComboBox<Person> box;

    private void choose(Person person) {
        written.add(person);
        chosen.setValue(person);
    }

    private void bindView(boolean isTable) throws Exception {
        ui(() -> {
            if (isTable) {
                table = new JTable();
                table.setAutoCreateRowSorter(true);
                bindRows(
                        scope,
                        table,
                        people,
                        Person::id,
                        Column.of("Name", Person::name),
                        Column.of("Id", int.class, Person::id));
            } else {
                list = new JList<>();
                bindItems(scope, list, people, Person::id);
            }
        });
    }

    private void bindViewAndChoice(boolean isTable) throws Exception {
        bindView(isTable);
        ui(() -> {
            if (isTable) {
                bindSelectionBothWays(scope, table, chosen, this::choose);
            } else {
                bindSelectionBothWays(scope, list, chosen, this::choose);
            }
        });
    }

    private ListSelectionModel selection() {
        return table != null ? table.getSelectionModel() : list.getSelectionModel();
    }

    private int lineCount() {
        return table != null ? table.getRowCount() : list.getModel().getSize();
    }

    private String nameAt(int line) {
        return table != null
                ? (String) table.getValueAt(line, 0)
                : list.getModel().getElementAt(line).name();
    }

    private void click(int line) throws Exception {
        ui(() -> selection().setSelectionInterval(line, line));
    }

    private String topOfView() {
        var viewport = (JViewport) (table != null ? table : list).getParent();
        viewport.doLayout();
        Point top = viewport.getViewPosition();
        int line = table != null ? table.rowAtPoint(top) : list.locationToIndex(top);
        return nameAt(line) + " "
                + (top.y - (table != null ? table.getCellRect(line, 0, true) : list.getCellBounds(line, line)).y);
    }

    /** Each name in the order of the view, with a star if it is selected. */
    private void shows(String expected) throws Exception {
        eventually(() -> assertThat(IntStream.range(0, lineCount())
                        .mapToObj(line -> nameAt(line) + (selection().isSelectedIndex(line) ? "*" : ""))
                        .collect(Collectors.joining(" ")))
                .isEqualTo(expected));
    }

    @Test
    void aBoundModelKeepsTheSelectionWhenBothEndsChange() throws Exception {
        ui(() -> {
            var model = new DefaultListModel<Person>();
            list = new JList<>(model);
            bindItems(scope, model, people);
        });
        click(1);
        people.setValue(List.of(BOB, CY, new Person(4, "Di")));
        shows("Bob* Cy Di");
        people.setValue(List.of(ADA, new Person(5, "Ed")));
        eventually(() -> assertThat(nameAt(0) + nameAt(1) + lineCount()).isEqualTo("AdaEd2"));
        people.setValue(List.of(ADA, CY));
        eventually(() -> assertThat(nameAt(1)).isEqualTo("Cy"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theSelectionFollowsItsItem(boolean isTable) throws Exception {
        people.setValue(List.of(ADA, CY));
        bindViewAndChoice(isTable);
        click(0);
        people.setValue(List.of(BOB, ADA, CY));
        shows("Bob Ada* Cy");
        people.setValue(List.of(CY, BOB, BOB, ADA));
        shows("Cy Bob Bob Ada*");
        people.setValue(List.of(ZED, CY, BOB, BOB));
        shows("Zed* Cy Bob Bob");
        people.setValue(List.of(BOB, CY, BOB, BOB));
        shows("Bob Cy Bob Bob");
        click(2);
        people.setValue(List.of(CY, BOB, BOB, ADA));
        shows("Cy Bob* Bob Ada");
        assertThat(written).containsExactly(ADA, ZED, null, BOB);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aChoiceWaitsForItsItemAndNullIsNone(boolean isTable) throws Exception {
        people.setValue(List.of());
        chosen.setValue(CY);
        bindViewAndChoice(isTable);
        people.setValue(List.of(BOB));
        shows("Bob");
        people.setValue(List.of(BOB, CY));
        shows("Bob Cy*");
        ui(() -> {
            people.setValue(List.of(BOB, ADA));
            chosen.setValue(ADA);
        });
        shows("Bob Ada*");
        chosen.setValue(null);
        shows("Bob Ada");
        assertThat(written).isEmpty();
    }

    @Test
    void aSetterMayRefuseAChoiceOrChangeTheItems() throws Exception {
        bindView(false);
        ui(() -> bindSelectionBothWays(scope, list, chosen, person -> {
            if (!BOB.equals(person)) {
                people.setValue(List.of(BOB, CY));
                chosen.setValue(person);
            }
        }));
        click(2);
        shows("Bob Cy*");
        click(0);
        shows("Bob Cy*");
    }

    @Test
    void aSortedTableStaysSortedAndSelectsByRow() throws Exception {
        bindViewAndChoice(true);
        click(1);
        ui(() -> {
            table.getRowSorter().setSortKeys(List.of(new RowSorter.SortKey(0, SortOrder.DESCENDING)));
        });
        shows("Cy Bob* Ada");
        click(2);
        people.setValue(List.of(ZED, BOB, CY));
        shows("Zed* Cy Bob");
        chosen.setValue(BOB);
        shows("Zed Cy Bob*");
        assertThat(written).containsExactly(BOB, ADA, ZED);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void severalItemsCanBeSelected(boolean isTable) throws Exception {
        var all = MutableStateFlow.of(List.of(CY, ADA));
        bindView(isTable);
        ui(() -> {
            if (isTable) {
                bindMultiSelectionBothWays(scope, table, all);
            } else {
                bindMultiSelectionBothWays(scope, list, all);
            }
        });
        shows("Ada* Bob Cy*");
        ui(() -> selection().addSelectionInterval(1, 1));
        assertThat(all.value()).containsExactly(ADA, BOB, CY);
        people.setValue(List.of(CY, ZED));
        shows("Cy* Zed*");
        assertThat(all.value()).containsExactly(CY, ZED);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theViewStaysOnItsRows(boolean isTable) throws Exception {
        people.setValue(numbered(100, 400));
        bindView(isTable);
        ui(() -> {
            var viewport = new JViewport();
            viewport.setView(isTable ? table : list);
            viewport.setSize(200, 200);
            viewport.doLayout();
            viewport.setViewPosition(new Point(0, viewport.getView().getHeight() / 2 + 3));
        });
        var before = new ArrayList<String>();
        ui(() -> before.add(topOfView()));
        assertThat(before.getFirst()).startsWith("p2");
        for (List<Person> next : List.of(numbered(0, 400), numbered(190, 401), numbered(190, 900))) {
            people.setValue(next);
            eventually(() -> assertThat(lineCount()).isEqualTo(next.size()));
            ui(() -> assertThat(topOfView()).isEqualTo(before.getFirst()));
        }
    }

    private static List<Person> numbered(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(id -> new Person(id, "p" + id))
                .toList();
    }

    @Test
    void aComboBoxKeepsItsChoiceWhileItemsComeAndGo() throws Exception {
        people.setValue(List.of());
        chosen.setValue(BOB);
        ui(() -> {
            box = new JComboBox<>();

            bindSelectionBothWays(scope, box, chosen, this::choose);
            bindItems(scope, box, people, Person::id);
        });
        boxShows(List.of(ADA, BOB, CY), BOB);
        ui(() -> box.setSelectedIndex(0));
        boxShows(List.of(CY, BOB, ADA), ADA);
        boxShows(List.of(CY, BOB, ZED), ZED);
        boxShows(List.of(CY, BOB), ZED);
        boxShows(List.of(), ZED);
        chosen.setValue(null);
        boxShows(List.of(CY), null);
        assertThat(written).containsExactly(ADA, ZED);
    }

    private void boxShows(List<Person> items, Person value) throws Exception {
        people.setValue(items);
        eventually(() -> {
            assertThat(SwingItems.itemsOf(box.getModel())).isEqualTo(items);
            assertThat(box.getSelectedItem()).isEqualTo(value);
            assertThat(box.getSelectedIndex()).isEqualTo(value == null ? -1 : items.indexOf(value));
        });
    }

    @Test
    void aChangedRowIsOneEventOfTheTable() throws Exception {
        var events = new CopyOnWriteArrayList<String>();
        ui(() -> {
            table = new JTable();
            table.setRowSorter(new TableRowSorter<>(table.getModel()));
            bindRows(scope, table, people, Column.of("Name", Person::name), Column.of("Id", int.class, Person::id));
            assertThat(List.of(table.getColumnName(1), table.getColumnClass(1)))
                    .isEqualTo(List.of("Id", Integer.class));
            table.getModel()
                    .addTableModelListener(event -> events.add(event.getFirstRow() + ".." + event.getLastRow()));
        });
        people.setValue(List.of(ADA, ZED, CY));
        shows("Ada Zed Cy");
        assertThat(events).containsExactly("1..1");
    }

    @Test
    void aTableWithoutColumnsOrRowObjectsIsRefused() throws Exception {
        ui(() -> {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> bindRows(scope, new JTable(), people))
                    .withMessageContaining("Column.of");
            bindSelectionBothWays(scope, new JTable(2, 2), MutableStateFlow.of(ADA));
        });
        eventually(() -> assertThat(failures).singleElement().asString().contains("bindRows"));
        failures.clear();
    }
}
