package dev.weft.examples.form;

import static com.formdev.flatlaf.FlatClientProperties.STYLE;
import static javax.swing.BorderFactory.createCompoundBorder;
import static javax.swing.BorderFactory.createEmptyBorder;
import static javax.swing.BorderFactory.createMatteBorder;

import com.formdev.flatlaf.util.UIScale;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.GridLayout;
import java.awt.Insets;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JProgressBar;
import javax.swing.JScrollPane;
import javax.swing.JSlider;
import javax.swing.JSpinner;
import javax.swing.JTable;
import javax.swing.JTextField;
import javax.swing.ListSelectionModel;
import javax.swing.SpinnerNumberModel;
import javax.swing.UIManager;
import javax.swing.table.DefaultTableCellRenderer;

/** The form window's widgets, and where they go. {@link TeamWindow} brings them to life. */
final class TeamWidgets {
    static final Color ERROR = new Color(0xb3261e);
    static final Color HINT = new Color(0x5f6670);

    private static final int MOST_HOURS = 48;
    private static final int[] COLUMN_WIDTHS = {130, 220, 110, 70, 80};

    final JFrame frame = new JFrame("Team");
    final JTextField name = new JTextField(24);
    final JTextField email = new JTextField(24);
    final JLabel nameProblem = note();
    final JLabel emailProblem = note();
    final JComboBox<String> team = new JComboBox<>(Server.TEAMS.toArray(String[]::new));
    final JSlider hoursSlider = new JSlider(1, MOST_HOURS);
    final JSpinner hoursSpinner = new JSpinner(new SpinnerNumberModel(1, 1, MOST_HOURS, 1));
    final JCheckBox remote = new JCheckBox("Works from home");
    final JButton save = new JButton();
    final JLabel saveProblem = note();

    final JTable table = new JTable();
    final JLabel status = new JLabel();
    final JProgressBar progress = new JProgressBar();
    final JCheckBox outage = new JCheckBox("Simulate an outage");
    final JButton reload = new JButton();
    final JButton cancel = new JButton("Cancel");

    /** Lays out the widgets, once they are bound, and opens the window. */
    void show() {
        frame.add(form(), BorderLayout.WEST);
        frame.add(members(), BorderLayout.CENTER);
        frame.setDefaultCloseOperation(JFrame.DISPOSE_ON_CLOSE);
        frame.pack();
        frame.setMinimumSize(new Dimension(frame.getWidth() - UIScale.scale(100), frame.getHeight()));
        frame.setLocationRelativeTo(null);
        frame.setVisible(true);
    }

    private JComponent form() {
        var hours = new JPanel(new BorderLayout(8, 0));
        hours.add(hoursSlider, BorderLayout.CENTER);
        hours.add(hoursSpinner, BorderLayout.EAST);
        saveProblem.setForeground(ERROR);
        save.putClientProperty(
                STYLE,
                "background: #2675bf; foreground: #fff; focusedBackground: #2675bf;"
                        + " hoverBackground: #1f62a0; pressedBackground: #194f82; margin: 6,14,6,14");

        var fields = new JPanel(new GridBagLayout());
        stack(fields, 0, heading("New member"));
        stack(fields, 14, label("Name", name), name, nameProblem);
        stack(fields, 8, label("Email", email), email, emailProblem);
        stack(fields, 8, label("Team", team), team);
        stack(fields, 22, label("Hours a week", hoursSpinner), hours);
        stack(fields, 10, remote);
        stack(fields, 14, save, saveProblem);

        var form = new JPanel(new BorderLayout());
        form.add(fields, BorderLayout.NORTH);
        form.setBorder(createCompoundBorder(
                createMatteBorder(0, 0, 0, 1, UIManager.getColor("Component.borderColor")),
                createEmptyBorder(18, 20, 10, 20)));
        return form;
    }

    /** Adds a group of components below the others, after a gap. */
    private static void stack(JPanel column, int gap, JComponent... group) {
        var place = new GridBagConstraints();
        place.gridx = 0;
        place.weightx = 1;
        place.fill = GridBagConstraints.HORIZONTAL;
        for (int i = 0; i < group.length; i++) {
            place.insets = new Insets(UIScale.scale(i == 0 ? gap : 4), 0, 0, 0);
            column.add(group[i], place);
        }
    }

    private JComponent members() {
        var header = new JPanel(new BorderLayout());
        header.add(heading("Members"), BorderLayout.WEST);
        header.add(outage, BorderLayout.EAST);

        var buttons = new JPanel(new GridLayout(1, 2, 8, 0));
        buttons.add(cancel);
        buttons.add(reload);
        var controls = new JPanel(new BorderLayout(16, 0));
        var centred = new JPanel(new GridBagLayout());
        centred.add(progress);
        controls.add(centred, BorderLayout.CENTER);
        controls.add(buttons, BorderLayout.EAST);
        var footer = new JPanel(new BorderLayout(16, 0));
        footer.add(status, BorderLayout.CENTER);
        footer.add(controls, BorderLayout.EAST);

        var members = new JPanel(new BorderLayout(0, 12));
        members.setBorder(createEmptyBorder(18, 20, 18, 20));
        members.add(header, BorderLayout.NORTH);
        members.add(rows(), BorderLayout.CENTER);
        members.add(footer, BorderLayout.SOUTH);
        return members;
    }

    private JComponent rows() {
        var plainText = new DefaultTableCellRenderer();
        plainText.putClientProperty("html.disable", true); // a name may begin with <html>
        table.setDefaultRenderer(Object.class, plainText);
        table.setSelectionMode(ListSelectionModel.SINGLE_SELECTION);
        table.setAutoCreateRowSorter(true);
        table.setFillsViewportHeight(true);
        table.setRowHeight(UIScale.scale(28));
        table.setPreferredScrollableViewportSize(UIScale.scale(new Dimension(600, 200)));
        table.putClientProperty(STYLE, "showHorizontalLines: true; intercellSpacing: 0,1; cellMargins: 2,8,2,8");
        for (int i = 0; i < COLUMN_WIDTHS.length; i++) {
            table.getColumnModel().getColumn(i).setPreferredWidth(UIScale.scale(COLUMN_WIDTHS[i]));
        }
        return new JScrollPane(table);
    }

    private static JLabel heading(String text) {
        var heading = new JLabel(text);
        heading.putClientProperty(STYLE, "font: bold +4");
        return heading;
    }

    private static JLabel label(String text, JComponent field) {
        var label = new JLabel(text);
        label.setLabelFor(field);
        label.setDisplayedMnemonic(text.charAt(0));
        return label;
    }

    private static JLabel note() {
        var note = new JLabel();
        note.putClientProperty(STYLE, "font: -2");
        return note;
    }
}
