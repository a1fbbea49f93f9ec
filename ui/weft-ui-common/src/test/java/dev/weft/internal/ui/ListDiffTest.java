package dev.weft.internal.ui;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ListDiffTest {
    private boolean slowWithRanges;

    @ParameterizedTest
    @CsvSource({
        "abc, abc, ''",
        "abc, bcd, +3[d] -0..1",
        "abc, axc, 1=x",
        "abc, aBc, 1=B",
        "abc, cab, -2..3 +0[c]",
        "abac, bacd, +4[d] -0..1",
        "aa, aaa, +2[a]",
        "ab, '', -0..2"
    })
    void onlyWhatDiffersIsTouched(String before, String after, String steps) {
        assertThat(String.join(" ", stepsOf(letters(before), letters(after), ListDiffTest::firstLetter, false)))
                .isEqualTo(steps);
    }

    @Test
    void randomListsKeepALongestCommonSubsequenceAndFindTheirMoves() {
        long seed = Long.getLong("weft.seed", 19);
        var random = new Random(seed);
        for (int round = 0; round < 300; round++) {
            List<String> before = randomItems(random);
            List<String> after = randomItems(random);
            String label = "seed " + seed + ": " + before + " to " + after;
            stepsOf(before, after, ListDiffTest::firstLetter, false);

            var diff = new ListDiff<>(before, after, ListDiffTest::firstLetter);
            assertThat(IntStream.range(0, before.size()).filter(diff::stays).count())
                    .as(label)
                    .isEqualTo(longestCommon(before, after));
            List<String> unclaimed = new ArrayList<>(after);
            for (int i = 0; i < before.size(); i++) {
                if (diff.newIndexOf(i) >= 0) {
                    assertThat(unclaimed.set(diff.newIndexOf(i), "-")).as(label).isEqualToIgnoringCase(before.get(i));
                }
            }
            for (int i = 0; i < before.size(); i++) {
                if (diff.newIndexOf(i) < 0) {
                    assertThat(unclaimed).as(label).noneMatch(before.get(i)::equalsIgnoreCase);
                }
            }
        }
    }

    @Test
    void aLongListTakesOneStepForOneRowAndFewForManyRows() {
        List<String> rows = IntStream.range(0, 10_000).mapToObj(i -> "r" + i).toList();
        var changed = new ArrayList<>(rows);
        changed.set(6_000, "new");
        assertThat(stepsOf(rows, changed, row -> row, true)).containsExactly("6000=new");

        List<String> thinned = rows.stream().filter(row -> row.endsWith("5")).toList();
        assertThat(stepsOf(rows, thinned, row -> row, false).size()).isEqualTo(2);
        assertThat(stepsOf(rows, thinned, row -> row, true).size()).isEqualTo(2);

        List<String> allChanged =
                rows.stream().map(row -> "R" + row.substring(1)).toList();
        assertThat(stepsOf(rows, allChanged, row -> row.substring(1), true).size())
                .isEqualTo(2);
    }

    @Test
    void aLongListOfDuplicatesIsPairedInOrder() {
        List<String> before = letters("x" + "ab".repeat(2_000));
        List<String> after = letters("ab".repeat(2_000) + "y");
        assertThat(stepsOf(before, after, item -> item, true)).containsExactly("+4001[y]", "-0..1");
    }

    @Test
    void aTargetThatIsSlowWithRangesGetsTheWholeListInstead() {
        List<String> rows = IntStream.range(0, 10_000).mapToObj(i -> "r" + i).toList();
        slowWithRanges = true;
        assertThat(stepsOf(rows, rows.subList(0, 9_998), row -> row, true)).containsExactly("-9998..10000");
        assertThat(stepsOf(rows, rows.subList(0, 1), row -> row, true)).containsExactly("-0..10000", "+0[r0]");
    }

    /** Applies the difference, and checks the result. */
    private List<String> stepsOf(
            List<String> before, List<String> after, Function<String, ?> keyOf, boolean mayReplaceAll) {
        var list = new ArrayList<>(before);
        var steps = new ArrayList<String>();
        var target = new ListDiff.Target<String>() {
            @Override
            public void remove(int from, int toExclusive) {
                list.subList(from, toExclusive).clear();
                steps.add("-" + from + ".." + toExclusive);
            }

            @Override
            public void add(int index, List<String> items) {
                list.addAll(index, items);
                steps.add("+" + index + items);
            }

            @Override
            public boolean takesRangesItemByItem() {
                return slowWithRanges;
            }

            @Override
            public void set(int index, String item) {
                list.set(index, item);
                steps.add(index + "=" + item);
            }
        };
        new ListDiff<>(before, after, keyOf).applyTo(target, mayReplaceAll);
        assertThat(list).isEqualTo(after);
        return steps;
    }

    private static char firstLetter(String item) {
        return Character.toLowerCase(item.charAt(0));
    }

    private static int longestCommon(List<String> one, List<String> other) {
        var lengths = new int[one.size() + 1][other.size() + 1];
        for (int i = 0; i < one.size(); i++) {
            for (int j = 0; j < other.size(); j++) {
                lengths[i + 1][j + 1] = one.get(i).equalsIgnoreCase(other.get(j))
                        ? lengths[i][j] + 1
                        : Math.max(lengths[i][j + 1], lengths[i + 1][j]);
            }
        }
        return lengths[one.size()][other.size()];
    }

    private static List<String> randomItems(Random random) {
        return random.ints(random.nextInt(10), 0, 8)
                .mapToObj(i -> "abcdeABC".substring(i, i + 1))
                .toList();
    }

    private static List<String> letters(String word) {
        return word.chars().mapToObj(Character::toString).toList();
    }
}
