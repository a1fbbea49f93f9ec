package dev.weft.examples.search;

import static dev.weft.Coroutines.delay;

import dev.weft.CoroutineContext;
import dev.weft.CoroutineScope;
import dev.weft.Dispatchers;
import dev.weft.ThrowingFunction;
import dev.weft.flow.Flow;
import dev.weft.streams.CancellableManagerProvider;
import dev.weft.viewmodel.Loader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Searches as the user types.
 *
 * <p>There is no timer, no stop flag and no check for stale results: each new query cancels the coroutine of the one
 * before, whether it is still waiting out the pause or deep in a file.
 */
public final class SearchModel extends BaseSearchViewModelImpl {
    static final Duration DEBOUNCE = Duration.ofMillis(200);
    static final Duration BATCH_WINDOW = Duration.ofMillis(50);
    private static final int BATCH_SIZE = 1_000;
    private static final String PROMPT = "Type to search";

    /** Scanning cached files keeps a core busy, so one core is left to the UI thread. */
    private static final CoroutineContext SEARCHERS =
            Dispatchers.IO.limitedParallelism(Math.max(1, Runtime.getRuntime().availableProcessors() - 1));

    private final Function<String, Flow<Finding>> search;
    private final ThrowingFunction<Match, Passage, IOException> read;
    private final CoroutineContext worker;
    private final CancellableManagerProvider readings = new CancellableManagerProvider();

    /** Searches the files under {@code root} until the scope ends. Results are set on the scope's dispatcher. */
    public SearchModel(Path root, CoroutineScope scope) {
        this(query -> FileSearch.search(root, query), match -> PassageReader.read(root, match), SEARCHERS, scope);
    }

    /** Collects the flows that {@code search} gives, and calls {@code read}, in the context {@code worker}. */
    SearchModel(
            Function<String, Flow<Finding>> search,
            ThrowingFunction<Match, Passage, IOException> read,
            CoroutineContext worker,
            CoroutineScope scope) {
        super(
                scope,
                new BaseSearchViewModelBuilder()
                        .query("")
                        .matches(List.of())
                        .searching(false)
                        .status(PROMPT));
        this.search = search;
        this.read = read;
        this.worker = worker;
        viewModelScope().launch(() -> flowForQuery().collectLatest(this::searchFor));
    }

    @Override
    public void open(@Nullable Match match) {
        var reading = readings.cancelPreviousAndCreate();
        setOpened(match);
        if (match != null) {
            Loader<Passage> loader = Loader.start(viewModelScope(), worker, () -> read.apply(match));
            bindPassage(loader.state());
            reading.add(loader);
        }
    }

    private void searchFor(String query) {
        open(null);
        if (query.isEmpty()) {
            setMatches(List.of());
            setError(null);
            setStatus(PROMPT);
        } else {
            setSearching(true);
            delay(DEBOUNCE);
            results(query).collect(this::show);
        }
        setSearching(false);
    }

    /** All above {@code flowOn} runs on the worker, so the UI thread sees only finished snapshots. */
    private Flow<Results> results(String query) {
        return Flow.<Finding>flow(out -> out.emitAll(search.apply(query)))
                .catchError((failure, out) -> out.emit(new Finding.Failed(failure)))
                .chunked(BATCH_SIZE, BATCH_WINDOW)
                .scan(Results.NONE, Results::plus)
                .<Results>transformWhile((results, out) -> {
                    out.emit(results);
                    return !results.cutOff();
                })
                .flowOn(worker)
                .conflate();
    }

    private void show(Results results) {
        setMatches(results.matches());
        setStatus(results.status());
        setError(results.error());
    }
}
