package dev.weft.examples.search;

import dev.weft.viewmodel.Loadable;
import dev.weft.viewmodel.Published;
import dev.weft.viewmodel.ViewModel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that the search window shows, and what it can change. */
public interface SearchViewModel extends ViewModel {
    /** The text to look for. */
    @Published
    String query();

    /** The matches so far. During one search the list only grows at its end. */
    @Published
    List<Match> matches();

    /** Whether a search is running or about to start. */
    @Published
    boolean isSearching();

    /** A summary, such as "132 matches in 20,000 files". */
    @Published
    String status();

    /** Why the search failed or left files out, or null if all went well. */
    @Published
    @Nullable
    String error();

    /** The match that is shown in its file, or null if none is. */
    @Published
    @Nullable
    Match opened();

    /** The lines around {@link #opened}. */
    @Published
    default Loadable<Passage> passage() {
        return Loadable.loading();
    }

    /** Shows the match in its file; null closes that. */
    void open(@Nullable Match match);

    /** Cancels the running search, and looks for this text once the typing pauses. */
    void setQuery(String query);
}
