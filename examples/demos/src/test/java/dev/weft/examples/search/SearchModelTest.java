package dev.weft.examples.search;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.delay;
import static dev.weft.test.TestCoroutines.advanceTimeBy;
import static dev.weft.test.TestCoroutines.backgroundScope;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.CoroutineName;
import dev.weft.flow.Flow;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(30)
class SearchModelTest {
    private static final Path FILE = Path.of("a.txt");
    private final List<String> log = new ArrayList<>();

    @Test
    void searchesOnlyWhenTheTypingPauses() {
        runTest(() -> {
            var model = model(query -> {
                note(query);
                return Flow.of(match(query), new Finding.Searched(FILE));
            });
            type(model, "w", 150);
            type(model, "we", 150);
            assertThat(model.isSearching()).isTrue();
            type(model, "weft", 1000);
            assertThat(log).containsExactly("weft at 500");
            assertThat(model.status()).isEqualTo("1 match in 1 file");
            assertThat(model.isSearching()).isFalse();
        });
    }

    @Test
    void aKeyCancelsTheEarlierSearchAtOnceAndAnEmptyQueryClearsAll() {
        runTest(() -> {
            var model = model(query -> Flow.flow(out -> {
                try {
                    out.emit(match(query));
                    awaitCancellation();
                } finally {
                    note(query + " cancelled");
                }
            }));
            type(model, "old", 1000);
            type(model, "new", 1000);
            assertThat(model.matches()).containsExactly(match("new"));
            type(model, "", 1);
            assertThat(log).containsExactly("old cancelled at 1000", "new cancelled at 2000");
            assertThat(model.matches()).isEmpty();
            assertThat(model.status()).isEqualTo("Type to search");
            assertThat(model.isSearching()).isFalse();
        });
    }

    @Test
    void resultsStreamInBatches() {
        runTest(() -> {
            var model = model(query -> Flow.range(0, 5).map(_ -> {
                delay(20);
                return match(query);
            }));
            backgroundScope().launch(() -> model.flowForMatches().collect(all -> note(all.size() + " shown")));
            type(model, "x", 1000);
            assertThat(log).containsExactly("0 shown at 0", "3 shown at 270", "5 shown at 300");
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1000       | 1,000 matches in 0 files
            1001       | Stopped at the first 1,000 matches; type more to narrow the search
            2000000000 | Stopped at the first 1,000 matches; type more to narrow the search
            """)
    void stopsAtTheLimitAndSaysSo(int available, String status) {
        runTest(() -> {
            var model = model(query -> Flow.range(0, available).map(_ -> match(query)));
            type(model, "x", 1000);
            assertThat(model.matches()).hasSize(1000);
            assertThat(model.status()).isEqualTo(status);
            assertThat(model.isSearching()).isFalse();
        });
    }

    @Test
    void unreadableFilesAreCountedAndTheFirstIsNamed() {
        runTest(() -> {
            var denied = new AccessDeniedException("denied");
            var model = model(query -> Flow.of(
                    new Finding.Unreadable(FILE, denied), new Finding.Unreadable(Path.of("b"), denied), match(query)));
            type(model, "x", 1000);
            assertThat(model.status()).isEqualTo("1 match in 0 files (2 unreadable)");
            assertThat(model.error()).isEqualTo("Could not read a.txt: permission denied");
        });
    }

    @Test
    void aFailureKeepsTheMatchesSoFarAndTheNextSearchWorks() {
        runTest(() -> {
            var model = model(query -> Flow.flow(out -> {
                out.emit(match(query));
                if (query.equals("bad")) {
                    throw new IllegalStateException("disk gone");
                }
            }));
            type(model, "bad", 1000);
            assertThat(model.error()).isEqualTo("The search failed: disk gone");
            assertThat(model.matches()).containsExactly(match("bad"));
            assertThat(model.isSearching()).isFalse();
            type(model, "good", 1000);
            assertThat(model.error()).isNull();
            assertThat(model.matches()).containsExactly(match("good"));
        });
    }

    private static SearchModel model(Function<String, Flow<Finding>> search) {
        return new SearchModel(
                search,
                match -> new Passage(match.text(), match.start(), match.end()),
                new CoroutineName("worker"),
                backgroundScope());
    }

    private static void type(SearchViewModel model, String query, long thenWaitMillis) {
        model.setQuery(query);
        advanceTimeBy(ofMillis(thenWaitMillis));
    }

    private static Match match(String text) {
        return new Match(FILE, 1, text, 0, text.length());
    }

    private void note(String event) {
        log.add(event + " at " + currentTime().toMillis());
    }
}
