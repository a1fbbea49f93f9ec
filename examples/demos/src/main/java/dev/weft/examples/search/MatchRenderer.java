package dev.weft.examples.search;

import com.formdev.flatlaf.ui.FlatUIUtils;
import com.formdev.flatlaf.util.UIScale;
import java.awt.Color;
import java.awt.Component;
import java.awt.Font;
import java.awt.Graphics;
import java.nio.file.Path;
import java.util.regex.Pattern;
import javax.swing.JComponent;
import javax.swing.JList;
import javax.swing.ListCellRenderer;
import javax.swing.UIManager;

/** Paints a match's place, and its excerpt with the hit marked. It draws the characters itself, so none is markup. */
@SuppressWarnings("serial")
final class MatchRenderer extends JComponent implements ListCellRenderer<Match> {
    private static final Color PLACE = new Color(0x4f6b8a);
    private static final Color TEXT = new Color(0x1f2328);
    static final Color HIT = new Color(0xffe08a);
    private static final Pattern HALF_A_FOLDER = Pattern.compile("^…[^/]+/");

    private final Font placeFont = UIManager.getFont("List.font");
    private final Font textFont = new Font(Font.MONOSPACED, Font.PLAIN, placeFont.getSize());
    private Match match = new Match(Path.of(""), 1, "", 0, 0);

    @Override
    public Component getListCellRendererComponent(
            JList<? extends Match> list, Match value, int index, boolean selected, boolean focused) {
        match = value;
        setBackground(selected ? list.getSelectionBackground() : list.getBackground());
        return this;
    }

    /** There is nothing to lay out, and each validation would ask the display server to update the cursor. */
    @Override
    public void validate() {}

    @Override
    public void invalidate() {}

    @Override
    protected void paintComponent(Graphics graphics) {
        graphics.setColor(getBackground());
        graphics.fillRect(0, 0, getWidth(), getHeight());
        int margin = UIScale.scale(12);
        int column = getWidth() * 36 / 100;

        graphics.setFont(placeFont);
        graphics.setColor(PLACE);
        var place = tail(graphics, match.file() + ":" + match.line(), column - 2 * margin);
        draw(graphics, HALF_A_FOLDER.matcher(place).replaceFirst("…/"), margin);

        graphics.setFont(textFont);
        var metrics = graphics.getFontMetrics();
        var text = match.text().replace('\t', ' ');
        var hit = text.substring(match.start(), match.end());
        int hitWidth = metrics.stringWidth(hit);
        int room = getWidth() - column - margin - hitWidth;
        var before = tail(graphics, text.substring(0, match.start()).stripLeading(), room);
        graphics.setColor(HIT);
        graphics.fillRect(column + metrics.stringWidth(before), 3, hitWidth, getHeight() - 6);
        graphics.setColor(TEXT);
        draw(graphics, before + text.substring(match.start()), column);
    }

    private void draw(Graphics graphics, String text, int x) {
        var metrics = graphics.getFontMetrics();
        FlatUIUtils.drawString(this, graphics, text, x, (getHeight() - metrics.getHeight()) / 2 + metrics.getAscent());
    }

    /** As much of the text's end as fits the width. */
    private static String tail(Graphics graphics, String text, int width) {
        var metrics = graphics.getFontMetrics();
        if (metrics.stringWidth(text) <= width) {
            return text;
        }
        int room = width - metrics.charWidth('…');
        int start = text.length();
        while (start > 0) {
            int previous = text.codePointBefore(start);
            room -= metrics.charWidth(previous);
            if (room < 0) {
                break;
            }
            start -= Character.charCount(previous);
        }
        return "…" + text.substring(start);
    }
}
