package dev.weft.examples.search;

import static javax.swing.BorderFactory.createEmptyBorder;
import static javax.swing.BorderFactory.createMatteBorder;

import com.formdev.flatlaf.FlatClientProperties;
import com.formdev.flatlaf.util.UIScale;
import dev.weft.viewmodel.Loadable;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.Rectangle;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import javax.swing.UIManager;
import javax.swing.text.BadLocationException;
import javax.swing.text.DefaultCaret;
import javax.swing.text.DefaultHighlighter.DefaultHighlightPainter;
import org.jspecify.annotations.Nullable;

/** Shows a match among the lines around it. */
final class PassagePane {
    final JPanel panel = new JPanel(new BorderLayout());
    final JLabel title = SearchWindow.plainLabel();
    final JTextArea text = new JTextArea();

    PassagePane() {
        title.putClientProperty(FlatClientProperties.STYLE, "font: bold");
        var header = new JPanel(new BorderLayout(12, 0));
        header.setBorder(createEmptyBorder(6, 12, 6, 12));
        header.add(title, BorderLayout.CENTER);
        header.add(new JLabel("Esc closes"), BorderLayout.EAST);

        text.setEditable(false);
        text.setTabSize(4);
        text.setBackground(Color.WHITE);
        text.setFont(new Font(Font.MONOSPACED, Font.PLAIN, text.getFont().getSize()));
        ((DefaultCaret) text.getCaret()).setUpdatePolicy(DefaultCaret.NEVER_UPDATE);
        var scroller = new JScrollPane(text);
        scroller.setBorder(createMatteBorder(1, 0, 1, 0, UIManager.getColor("Component.borderColor")));
        panel.add(header, BorderLayout.NORTH);
        panel.add(scroller, BorderLayout.CENTER);
        panel.setPreferredSize(UIScale.scale(new Dimension(0, 250)));
    }

    void showPlace(@Nullable Match match) {
        title.setText(match == null ? "" : match.file() + ":" + match.line());
        panel.setVisible(match != null);
    }

    void show(Loadable<Passage> passage) {
        text.getHighlighter().removeAllHighlights();
        switch (passage) {
            case Loadable.Loading<Passage> _ -> text.setText("");
            case Loadable.Failed<Passage> failed ->
                text.setText("Could not show the file: " + Results.reason(failed.failure()));
            case Loadable.Loaded<Passage>(var loaded) -> show(loaded);
        }
    }

    private void show(Passage passage) {
        text.setText(passage.text());
        panel.getRootPane().validate();
        try {
            text.getHighlighter()
                    .addHighlight(passage.start(), passage.end(), new DefaultHighlightPainter(MatchRenderer.HIT));
            Rectangle hit = text.modelToView2D(passage.start())
                    .createUnion(text.modelToView2D(passage.end()))
                    .getBounds();
            Rectangle view = text.getVisibleRect();
            view.x = hit.getMaxX() < view.width ? 0 : hit.x - view.width / 4;
            view.y = Math.max(0, hit.y - (view.height - hit.height) / 2);
            text.scrollRectToVisible(view);
        } catch (BadLocationException impossible) {
            throw new IllegalStateException("A passage's hit lies outside its text", impossible);
        }
    }
}
