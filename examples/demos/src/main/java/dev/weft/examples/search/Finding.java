package dev.weft.examples.search;

import java.io.IOException;
import java.nio.file.Path;

/** What a search reports as it goes. Paths are relative to the directory that is searched. */
sealed interface Finding permits Match, Finding.Searched, Finding.Unreadable, Finding.Failed {
    /** A text file was read to its end. */
    record Searched(Path file) implements Finding {}

    /** A file or directory could not be read. The search goes on without it. */
    record Unreadable(Path file, IOException cause) implements Finding {}

    /** The search as a whole could not go on. */
    record Failed(Throwable cause) implements Finding {}
}
