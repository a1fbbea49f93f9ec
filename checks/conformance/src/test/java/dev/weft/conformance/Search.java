package dev.weft.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;

/** Tries random cases, and reports those that go wrong, shrunk. To run one again, pass {@code -Dweft.seed}. */
final class Search {
    private static final int MOST_REPORTED = 10;

    interface Case {
        /** Runs the case, and returns what went wrong, or null. */
        String fault();

        List<? extends Case> smaller();
    }

    private Search() {}

    static void run(int cases, Function<SplittableRandom, Case> generator) {
        Long only = Long.getLong("weft.seed");
        long first = only == null ? 1 : only;
        long last = only == null ? scaled(cases) : only;
        List<String> faults = new ArrayList<>();
        for (long seed = first; seed <= last && faults.size() < MOST_REPORTED; seed++) {
            Case found = null;
            try {
                found = generator.apply(new SplittableRandom(seed));
                if (found.fault() != null) {
                    Case least = shrink(found);
                    faults.add("Seed " + seed + ", shrunk to " + least + least.fault());
                }
            } catch (RuntimeException | AssertionError failure) {
                throw new AssertionError("Seed " + seed + " did not run to its end: " + found, failure);
            }
        }
        assertThat(faults).withFailMessage(() -> String.join("\n", faults)).isEmpty();
    }

    /** A test names the number of cases for {@code .ci/run}. */
    private static long scaled(int cases) {
        if (Boolean.getBoolean("weft.stress")) {
            return 10L * cases;
        }
        return Boolean.getBoolean("weft.deep") ? cases : cases / 10;
    }

    private static Case shrink(Case faulty) {
        for (Case smaller : faulty.smaller()) {
            if (smaller.fault() != null) {
                return shrink(smaller);
            }
        }
        return faulty;
    }
}
