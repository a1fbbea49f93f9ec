package dev.weft.internal.ui;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The difference between two lists. Items with equal keys are the same item, whose content may have changed. As many as
 * possible <em>stay</em>, in their order; the others are removed, added or moved.
 *
 * @param <T> the items
 */
public final class ListDiff<T> {
    /** Each step may cost the widget a pass over its items. Beyond this many in all, one replacement is cheaper. */
    private static final long STEP_BUDGET = 5_000_000;

    /** Beyond this many pairs of items with equal keys, duplicates are paired in their order. */
    private static final long PAIR_BUDGET = 500_000;

    /**
     * A list that a difference can be applied to. No range or list is empty.
     *
     * @param <T> the items
     */
    public interface Target<T> {
        void remove(int from, int toExclusive);

        void add(int index, List<T> items);

        void set(int index, T item);

        /** Whether each item of a range costs it as much as a step, unless the range is the whole list. */
        default boolean takesRangesItemByItem() {
            return false;
        }
    }

    private record Splice(int from, int to, int newFrom, int newTo) {
        int itemCount() {
            return to - from + newTo - newFrom;
        }
    }

    /** The last pair of a common subsequence. */
    private record Pairing(
            int index, int newIndex, @Nullable Pairing previous) {}

    private final List<T> before;
    private final List<T> after;
    private final Function<? super T, ?> keyOf;

    /** The lengths of the start and the end whose keys are the same. */
    private final int head;

    private final int tail;

    // For the items between those: the index in the new list or -1, and whether the item stays.
    private final int[] newIndexes;
    private final boolean[] stays;

    /** The items that stay and have changed. */
    private final List<Integer> changed = new ArrayList<>();

    ListDiff(List<? extends T> before, List<? extends T> after, Function<? super T, ?> keyOf) {
        this.before = new ArrayList<>(before);
        this.after = new ArrayList<>(after);
        this.keyOf = keyOf;
        int size = this.before.size();
        int newSize = this.after.size();
        int most = Math.min(size, newSize);
        int same = 0;
        while (same < most && keep(same, same)) {
            same++;
        }
        head = same;
        same = 0;
        while (same < most - head && keep(size - 1 - same, newSize - 1 - same)) {
            same++;
        }
        tail = same;
        newIndexes = new int[size - head - tail];
        stays = new boolean[newIndexes.length];
        Arrays.fill(newIndexes, -1);
        pairMiddle();
    }

    /** Whether the two are the same item, in which case a change of its content is noted. */
    private boolean keep(int index, int newIndex) {
        T item = before.get(index);
        T newItem = after.get(newIndex);
        if (Objects.equals(item, newItem)) {
            return true;
        }
        boolean same = Objects.equals(keyOf.apply(item), keyOf.apply(newItem));
        if (same) {
            changed.add(index);
        }
        return same;
    }

    /** Finds a longest common subsequence of the keys, by Hunt and Szymanski's method, and then the moves. */
    private void pairMiddle() {
        Map<@Nullable Object, Places> byKey = new HashMap<>();
        for (int newIndex = head; newIndexes.length > 0 && newIndex < after.size() - tail; newIndex++) {
            byKey.computeIfAbsent(keyOf.apply(after.get(newIndex)), _ -> new Places())
                    .indexes
                    .add(newIndex);
        }
        var nowhere = new Places();
        List<Places> places = new ArrayList<>();
        long pairs = 0;
        for (int i = 0; i < newIndexes.length; i++) {
            places.add(byKey.getOrDefault(keyOf.apply(before.get(head + i)), nowhere));
            pairs += places.getLast().indexes.size();
        }

        List<Pairing> ends = new ArrayList<>();
        for (int i = 0; i < newIndexes.length; i++) {
            Places candidates = places.get(i);
            if (pairs <= PAIR_BUDGET) {
                for (int newIndex : candidates.indexes.reversed()) {
                    extend(ends, i, newIndex);
                }
            } else if (candidates.paired < candidates.indexes.size()) {
                extend(ends, i, candidates.indexes.get(candidates.paired++));
            }
        }

        var taken = new boolean[after.size()];
        for (Pairing pair = ends.isEmpty() ? null : ends.getLast(); pair != null; pair = pair.previous) {
            newIndexes[pair.index] = pair.newIndex;
            stays[pair.index] = keep(head + pair.index, pair.newIndex);
            taken[pair.newIndex] = true;
        }
        for (int i = 0; i < newIndexes.length; i++) {
            if (!stays[i]) {
                newIndexes[i] = places.get(i).nextFree(taken);
            }
        }
    }

    /** Element n of {@code ends} is the subsequence of length n + 1 that ends earliest in the new list. */
    private static void extend(List<Pairing> ends, int index, int newIndex) {
        int low = 0;
        int high = ends.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (ends.get(middle).newIndex < newIndex) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        var pairing = new Pairing(index, newIndex, low == 0 ? null : ends.get(low - 1));
        if (low == ends.size()) {
            ends.add(pairing);
        } else if (newIndex < ends.get(low).newIndex) {
            ends.set(low, pairing);
        }
    }

    /** Where one key occurs in the new list. */
    private static final class Places {
        final List<Integer> indexes = new ArrayList<>(1);
        int paired;
        private int passed;

        int nextFree(boolean[] taken) {
            while (passed < indexes.size()) {
                int index = indexes.get(passed++);
                if (!taken[index]) {
                    return index;
                }
            }
            return -1;
        }
    }

    /** Where an old item is in the new list, or -1. */
    int newIndexOf(int index) {
        if (index < head) {
            return index;
        }
        return index - head < newIndexes.length ? newIndexes[index - head] : index + after.size() - before.size();
    }

    /** Whether an old item is neither removed nor moved. */
    boolean stays(int index) {
        return index < head || index - head >= stays.length || stays[index - head];
    }

    /** Whether an old item stays, with equal content. */
    boolean isUntouched(int index) {
        return stays(index) && Objects.equals(before.get(index), after.get(newIndexOf(index)));
    }

    /** The new form of an old item, or the item itself if it has none. */
    public T successorOf(T item) {
        int index = before.indexOf(item);
        return index < 0 || newIndexOf(index) < 0 ? item : after.get(newIndexOf(index));
    }

    /**
     * Makes the old list the new one.
     *
     * @param mayReplaceAll whether the caller restores the selection, so that nothing is lost with a changed row
     */
    public void applyTo(Target<T> target, boolean mayReplaceAll) {
        long affordable = Math.max(2, STEP_BUDGET / Math.max(1, Math.max(before.size(), after.size())));
        List<Splice> splices = splices();
        long steps = changed.size();
        if (target.takesRangesItemByItem()) {
            steps += splices.stream().mapToLong(Splice::itemCount).sum();
        }
        boolean tooMany = steps > affordable || splices.size() > affordable;
        if (mayReplaceAll && tooMany) {
            apply(new Splice(0, before.size(), 0, after.size()), target);
            return;
        }
        for (int index : changed) {
            target.set(index, after.get(newIndexOf(index)));
        }
        if (splices.size() > affordable) {
            splices = List.of(new Splice(head, before.size() - tail, head, after.size() - tail));
        }
        splices.reversed().forEach(splice -> apply(splice, target));
    }

    /** The gaps between the items that stay. */
    private List<Splice> splices() {
        List<Splice> splices = new ArrayList<>();
        int from = head;
        int newFrom = head;
        for (int i = 0; i <= stays.length; i++) {
            if (i == stays.length || stays[i]) {
                int newTo = i == stays.length ? after.size() - tail : newIndexes[i];
                if (from < head + i || newFrom < newTo) {
                    splices.add(new Splice(from, head + i, newFrom, newTo));
                }
                from = head + i + 1;
                newFrom = newTo + 1;
            }
        }
        return splices;
    }

    private void apply(Splice splice, Target<T> target) {
        List<T> added = after.subList(splice.newFrom, splice.newTo);
        if (splice.to - splice.from == 1 && added.size() == 1) {
            target.set(splice.from, added.getFirst());
            return;
        }
        if (splice.from < splice.to) {
            target.remove(splice.from, splice.to);
        }
        if (!added.isEmpty()) {
            target.add(splice.from, added);
        }
    }
}
