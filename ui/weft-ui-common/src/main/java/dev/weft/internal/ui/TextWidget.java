package dev.weft.internal.ui;

import dev.weft.Cancellable;

/** A toolkit's text field or area, as {@link TextEditor} needs it. */
public interface TextWidget {
    /** The selected range. With none, both ends are the caret. */
    record Selection(int anchor, int caret) {
        int start() {
            return Math.min(anchor, caret);
        }

        int end() {
            return Math.max(anchor, caret);
        }
    }

    String text();

    /** Replaces all the text, in the toolkit's usual way. */
    void setText(String text);

    /** Replaces a range. Undo should treat a correction as part of the edit that it corrects. */
    void replace(int from, int to, String replacement, boolean isCorrection);

    Selection selection();

    /** During the first report of an edit, the selection that the edit began with. */
    Selection selectionBeforeEdit();

    /** Selects as much of the range as there is. */
    void select(Selection selection);

    /** Whether the text includes an input method's unfinished part. */
    boolean isComposing();

    /** If the last edit was an undo, undoes one step more and returns true. */
    default boolean continueUndo() {
        return false;
    }

    /** Also tells of each press of the backspace key, before it takes effect. */
    Cancellable listen(Editor.Edits edits, Runnable onBackspace);
}
