package dev.weft.internal.ui;

import dev.weft.Cancellable;
import dev.weft.internal.ui.TextWidget.Selection;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Two-way text that keeps the user's place in it. */
public final class TextEditor implements Editor<String> {
    /** A text with a place in it. */
    private record Snapshot(String text, Selection selection) {
        /** Makes the edit here that led from one snapshot to the other. */
        Snapshot replay(Snapshot from, Snapshot to) {
            int caret = to.selection.end();
            int start = Math.min(from.selection.start(), caret);
            int removedBefore = from.selection.start() - start;
            int removedAfter = (from.text.length() - from.selection.end()) - (to.text.length() - caret);
            String head =
                    text.substring(0, Math.max(0, selection.start() - removedBefore)) + to.text.substring(start, caret);
            String tail = text.substring(Math.clamp((long) selection.end() + removedAfter, 0, text.length()));
            return new Snapshot(head + tail, new Selection(head.length(), head.length()));
        }
    }

    private final TextWidget widget;

    /** Texts that were taken back as refused, for as long as the model may yet accept them. */
    private final List<String> takenBack = new ArrayList<>();

    /** What the widget would hold if those had stayed. */
    private @Nullable Snapshot draft;

    /** What the last taking back left in the widget. */
    private @Nullable Snapshot restored;

    /** The text that the next edit starts from. */
    private String settled = "";

    /** What the last edit started from, until the binding has dealt with it. */
    private @Nullable Snapshot beforeEdit;

    private boolean listening;
    private boolean changing;
    private boolean unanswered;

    public TextEditor(TextWidget widget) {
        this.widget = widget;
    }

    @Override
    public String value() {
        return widget.text();
    }

    @Override
    public boolean isMidEdit() {
        return widget.isComposing();
    }

    @Override
    public boolean answers(String value, String edit) {
        return edit.equalsIgnoreCase(value);
    }

    @Override
    public Cancellable listen(Edits edits) {
        listening = true;
        settled = widget.text();
        var noting = new Edits() {
            @Override
            public void finished() {
                noteEdit();
                edits.finished();
            }

            @Override
            public void begun() {
                noteEdit();
                edits.begun();
            }

            @Override
            public void settle() {
                edits.settle();
            }
        };
        return widget.listen(noting, this::noteBackspace);
    }

    /** At the start of the widget's text the key does nothing, but it may be meant for text that was taken back. */
    private void noteBackspace() {
        var start = new Selection(0, 0);
        if (draft != null && new Snapshot(widget.text(), start).equals(restored) && start.equals(widget.selection())) {
            draft = draft.replay(new Snapshot(" ", new Selection(1, 1)), new Snapshot("", start));
        }
    }

    private void noteEdit() {
        if (!changing && beforeEdit == null) {
            beforeEdit = new Snapshot(settled, widget.selectionBeforeEdit());
        }
    }

    @Override
    public void onUnanswered() {
        unanswered = true;
    }

    @Override
    public void onNothingOutstanding() {
        unanswered = false;
        takenBack.clear();
        draft = null;
    }

    @Override
    public void onBetweenEdits() {
        beforeEdit = null;
        settled = widget.text();
    }

    @Override
    public void show(String value) {
        String wanted = Objects.requireNonNullElse(value, "");
        if (!listening) {
            widget.setText(wanted);
            return;
        }
        var present = new Snapshot(widget.text(), widget.selection());
        Snapshot origin = beforeEdit;
        if (origin == null || !isRefusal(origin, present.text, wanted)) {
            change(wanted, new TextChange(present.text, wanted).map(present.selection), origin != null);
            return;
        }
        if (unanswered) {
            draft = draft != null && origin.equals(restored) ? draft.replay(origin, present) : present;
            takenBack.add(present.text);
        }
        change(wanted, origin.selection, true);
        restored = new Snapshot(widget.text(), widget.selection());
    }

    /** Typing "a" over a selected "A" leads back to the old text too, but the selection must not return. */
    private static boolean isRefusal(Snapshot origin, String edited, String wanted) {
        boolean replaced = origin.selection.start() < origin.selection.end();
        return wanted.equals(origin.text) && !(replaced && TextChange.differOnlyInForm(edited, wanted));
    }

    @Override
    public boolean skipRefusedUndo(String value) {
        return beforeEdit != null && settled.equals(value) && widget.continueUndo();
    }

    @Override
    public boolean restoreUnanswered(String answer) {
        Snapshot wanted = draft;
        String text = Objects.requireNonNullElse(answer, "");
        boolean accepted = takenBack.stream().anyMatch(edit -> TextChange.differOnlyInForm(edit, text));
        onNothingOutstanding();
        if (wanted == null || !accepted) {
            return false;
        }
        var present = new Snapshot(widget.text(), widget.selection());
        if (beforeEdit instanceof Snapshot origin && origin.equals(restored)) {
            wanted = wanted.replay(origin, present);
        }
        change(wanted.text, wanted.selection, true);
        return true;
    }

    private void change(String wanted, Selection selection, boolean isCorrection) {
        changing = true;
        try {
            if (!widget.text().equals(wanted)) {
                new TextChange(widget.text(), wanted).applyTo(widget, isCorrection);
            }
            if (!widget.text().equals(wanted)) {
                widget.setText(wanted); // its own filter has altered or refused the part
            }
            widget.select(selection);
        } finally {
            changing = false;
        }
    }
}
