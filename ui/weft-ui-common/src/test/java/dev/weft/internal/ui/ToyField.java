package dev.weft.internal.ui;

import dev.weft.Cancellable;

/** A text field with a caret, which tells only of typing. */
final class ToyField implements TextWidget {
    private final StringBuilder text = new StringBuilder();
    private int caret;
    private Runnable onTyped = () -> {};

    void type(char key) {
        text.insert(caret, key);
        onTyped.run();
        caret++;
    }

    @Override
    public String text() {
        return text.toString();
    }

    @Override
    public void setText(String whole) {
        replace(0, text.length(), whole, false);
    }

    @Override
    public void replace(int from, int to, String replacement, boolean isCorrection) {
        text.replace(from, to, replacement);
        caret = 0;
    }

    @Override
    public Selection selection() {
        return new Selection(caret, caret);
    }

    @Override
    public Selection selectionBeforeEdit() {
        return selection();
    }

    @Override
    public void select(Selection selection) {
        caret = selection.caret();
    }

    @Override
    public boolean isComposing() {
        return false;
    }

    @Override
    public Cancellable listen(Editor.Edits edits, Runnable onBackspace) {
        onTyped = edits::finished;
        return () -> onTyped = () -> {};
    }

    @Override
    public String toString() {
        return new StringBuilder(text).insert(caret, '|').toString();
    }
}
