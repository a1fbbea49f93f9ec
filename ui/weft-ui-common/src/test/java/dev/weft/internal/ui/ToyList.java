package dev.weft.internal.ui;

import dev.weft.Cancellable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;

/** A list that never scrolls, and drops its selection at every change of its items. */
final class ToyList implements Rows<String>, ListDiff.Target<String> {
    private final List<String> items = new ArrayList<>();
    private final List<Editor.Edits> bindings = new ArrayList<>();
    private int[] selected = {};

    @Override
    public List<String> items() {
        return items;
    }

    @Override
    public int[] selected() {
        return selected;
    }

    @Override
    public void select(int[] rows) {
        selected = rows;
        bindings.forEach(Editor.Edits::finished);
    }

    @Override
    public Cancellable listen(Editor.Edits edits) {
        bindings.add(edits);
        return () -> bindings.remove(edits);
    }

    @Override
    public int[] scrolledTo() {
        return new int[0];
    }

    @Override
    public IntConsumer pin(int row) {
        throw new AssertionError("No row is in sight");
    }

    @Override
    public void remove(int from, int toExclusive) {
        items.subList(from, toExclusive).clear();
        select(new int[0]);
    }

    @Override
    public void add(int index, List<String> added) {
        items.addAll(index, added);
        select(new int[0]);
    }

    @Override
    public void set(int index, String item) {
        items.set(index, item);
        select(new int[0]);
    }
}
