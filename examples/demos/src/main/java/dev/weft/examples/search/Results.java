package dev.weft.examples.search;

import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What one search has found so far, and how to tell the user. */
record Results(
        List<Match> matches,
        boolean cutOff,
        long files,
        long unreadable,
        @Nullable String error) {
    static final int LIMIT = 1_000;
    static final Results NONE = new Results(List.of(), false, 0, 0, null);

    Results plus(List<Finding> batch) {
        var all = new ArrayList<>(matches);
        long searched = files;
        long skipped = unreadable;
        String problem = error;
        for (Finding finding : batch) {
            switch (finding) {
                case Match match -> all.add(match);
                case Finding.Searched _ -> searched++;
                case Finding.Unreadable(var file, var cause) -> {
                    if (skipped++ == 0) {
                        problem = "Could not read " + file + ": " + reason(cause);
                    }
                }
                case Finding.Failed(var cause) -> problem = describe(cause);
            }
        }
        var shown = List.copyOf(all.subList(0, Math.min(all.size(), LIMIT)));
        return new Results(shown, cutOff || all.size() > LIMIT, searched, skipped, problem);
    }

    String status() {
        String found = cutOff
                ? "Stopped at the first " + count(LIMIT, "match", "matches") + "; type more to narrow the search"
                : count(matches.size(), "match", "matches") + " in " + count(files, "file", "files");
        return unreadable == 0 ? found : String.format(Locale.ROOT, "%s (%,d unreadable)", found, unreadable);
    }

    private static String count(long number, String one, String many) {
        return String.format(Locale.ROOT, "%,d %s", number, number == 1 ? one : many);
    }

    /** A checked failure may come out of a flow wrapped. */
    private static String describe(Throwable failure) {
        return Objects.requireNonNullElse(failure.getCause(), failure) instanceof FileSystemException cause
                ? "Could not search " + cause.getFile() + ": " + reason(cause)
                : "The search failed: " + reason(failure);
    }

    static String reason(Throwable failure) {
        return switch (failure) {
            case AccessDeniedException _ -> "permission denied";
            case NoSuchFileException _ -> "no such file or directory";
            case NotDirectoryException _ -> "not a directory";
            case FileSystemException other -> Objects.requireNonNullElse(other.getReason(), other.toString());
            default -> Objects.requireNonNullElse(failure.getMessage(), failure.toString());
        };
    }
}
