package dev.weft.examples.search;

import static dev.weft.flow.WhileBusy.DROP;
import static dev.weft.swing.SwingBindings.bind;
import static dev.weft.swing.SwingBindings.bindItems;
import static dev.weft.swing.SwingBindings.bindText;
import static dev.weft.swing.SwingBindings.bindTextBothWays;
import static dev.weft.swing.SwingEvents.onDoubleClick;
import static dev.weft.swing.SwingEvents.onEnter;
import static javax.swing.BorderFactory.createEmptyBorder;
import static javax.swing.BorderFactory.createMatteBorder;

import com.formdev.flatlaf.FlatClientProperties;
import com.formdev.flatlaf.FlatLightLaf;
import com.formdev.flatlaf.icons.FlatSearchIcon;
import com.formdev.flatlaf.util.UIScale;
import dev.weft.CoroutineScope;
import dev.weft.swing.SwingScopes;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import javax.swing.DefaultListModel;
import javax.swing.JComponent;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JList;
import javax.swing.JPanel;
import javax.swing.JProgressBar;
import javax.swing.JScrollPane;
import javax.swing.JTextField;
import javax.swing.KeyStroke;
import javax.swing.ListSelectionModel;
import javax.swing.UIManager;

/** Shows a {@link SearchModel}. Closing the window cancels its scope, and with it the search and every binding. */
final class SearchWindow {
    private static final int REHEARSALS = 10;
    private static final int REHEARSED_ROWS = 20;

    final JFrame frame = new JFrame();
    final CoroutineScope scope = SwingScopes.of(frame);
    final JTextField query = new JTextField();
    final DefaultListModel<Match> matches = new DefaultListModel<>();
    final JList<Match> list = new JList<>(matches);
    final PassagePane passage = new PassagePane();
    final JLabel status = plainLabel();
    final JLabel error = plainLabel();
    final JProgressBar progress = new JProgressBar();
    final SearchModel model;

    private SearchWindow(Path root) {
        model = new SearchModel(root, scope);
        bindTextBothWays(scope, query, model.flowForQuery(), model::setQuery);
        bindItems(scope, matches, model.flowForMatches());
        bindText(scope, status, model.flowForStatus());
        bind(scope, model.flowForSearching(), searching -> {
            progress.setIndeterminate(searching);
            progress.setVisible(searching);
        });
        bind(scope, model.flowForError(), message -> {
            error.setText(message);
            error.setVisible(message != null);
        });
        bind(scope, model.flowForOpened(), passage::showPlace);
        bind(scope, model.flowForPassage(), passage::show);
        bindOpening();

        var name = Objects.requireNonNullElse(root.toAbsolutePath().normalize().getFileName(), root);
        frame.setTitle("Search in " + name);
        frame.add(header(name), BorderLayout.NORTH);
        frame.add(results(), BorderLayout.CENTER);
        frame.add(footer(), BorderLayout.SOUTH);
        frame.setDefaultCloseOperation(JFrame.DISPOSE_ON_CLOSE);
        frame.setMinimumSize(UIScale.scale(new Dimension(480, 420)));
        frame.setSize(UIScale.scale(new Dimension(960, 508)));
        frame.setLocationRelativeTo(null);
    }

    /** Opens a window that searches the files under {@code root}. Call it on the event thread. */
    static SearchWindow open(Path root) {
        FlatLightLaf.setup();
        var window = new SearchWindow(root);
        window.rehearse();
        window.frame.setVisible(true);
        return window;
    }

    private void bindOpening() {
        for (JComponent source : List.of(query, list)) {
            onEnter(scope, source, DROP, _ -> openRow(Math.max(0, list.getSelectedIndex())));
        }
        onDoubleClick(scope, list, DROP, click -> {
            int row = list.locationToIndex(click.getPoint()); // the nearest, even below the last
            if (row >= 0 && list.getCellBounds(row, row).contains(click.getPoint())) {
                openRow(row);
            }
        });
        frame.getRootPane()
                .registerKeyboardAction(
                        _ -> model.open(null), KeyStroke.getKeyStroke("ESCAPE"), JComponent.WHEN_IN_FOCUSED_WINDOW);
    }

    private void openRow(int row) {
        if (row < matches.size()) {
            list.setSelectedIndex(row);
            model.open(matches.get(row));
            frame.validate(); // the list has less room now
            list.ensureIndexIsVisible(row);
        }
    }

    /**
     * Paints a few pages of results, unseen. The first ones load fonts and classes and run in the interpreter, which
     * would stall the typing. A volatile image is drawn on by the same code as the screen.
     */
    private void rehearse() {
        var sample = new Match(Path.of("folder", "file"), 1, "The quick brown fox jumps over the lazy dog", 4, 9);
        progress.setIndeterminate(true);
        progress.setVisible(true);
        frame.addNotify();
        var image = frame.createVolatileImage(frame.getWidth(), frame.getHeight());
        for (int i = 0; i < REHEARSALS; i++) {
            matches.addAll(Collections.nCopies(REHEARSED_ROWS, sample));
            frame.validate();
            var graphics = image.createGraphics();
            frame.getRootPane().paint(graphics);
            graphics.dispose();
        }
        image.flush();
        matches.clear();
        progress.setIndeterminate(false);
        progress.setVisible(false);
    }

    private JComponent header(Path name) {
        query.putClientProperty(FlatClientProperties.PLACEHOLDER_TEXT, "Text to find");
        query.putClientProperty(FlatClientProperties.TEXT_FIELD_LEADING_ICON, new FlatSearchIcon());
        query.putClientProperty(FlatClientProperties.TEXT_FIELD_SHOW_CLEAR_BUTTON, true);
        query.putClientProperty(FlatClientProperties.STYLE, "font: +2; arc: 10; margin: 6,8,6,8");
        var label = plainLabel();
        label.setText("Search in " + name);
        label.setLabelFor(query);
        label.putClientProperty(FlatClientProperties.STYLE, "font: bold +1");

        var header = new JPanel(new BorderLayout(12, 0));
        header.setBorder(createEmptyBorder(12, 12, 12, 12));
        header.add(label, BorderLayout.WEST);
        header.add(query, BorderLayout.CENTER);
        return header;
    }

    private JComponent results() {
        list.setSelectionMode(ListSelectionModel.SINGLE_SELECTION);
        list.setCellRenderer(new MatchRenderer());
        // With both sizes fixed, Swing measures no row, however many there are. Rows stretch to the window's width.
        list.setFixedCellHeight(UIScale.scale(26));
        list.setFixedCellWidth(1);
        list.setTransferHandler(null); // the default one copies rows as unescaped HTML
        list.putClientProperty(
                FlatClientProperties.STYLE, "selectionBackground: #dcebfc; selectionInactiveBackground: #eceff3");

        var scroller = new JScrollPane(list);
        scroller.setBorder(createMatteBorder(1, 0, 1, 0, UIManager.getColor("Component.borderColor")));
        var results = new JPanel(new BorderLayout());
        results.add(scroller, BorderLayout.CENTER);
        results.add(passage.panel, BorderLayout.SOUTH);
        return results;
    }

    private JComponent footer() {
        error.putClientProperty(FlatClientProperties.STYLE, "foreground: #b3261e");
        var footer = new JPanel(new BorderLayout(12, 4));
        footer.setBorder(createEmptyBorder(8, 12, 8, 12));
        footer.add(error, BorderLayout.NORTH);
        footer.add(status, BorderLayout.CENTER);
        footer.add(progress, BorderLayout.EAST);
        return footer;
    }

    /** An ordinary label would render a file name that begins with {@code <html>}, and load the images it names. */
    static JLabel plainLabel() {
        var label = new JLabel();
        label.putClientProperty("html.disable", true);
        return label;
    }
}
