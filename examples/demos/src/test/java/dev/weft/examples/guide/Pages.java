package dev.weft.examples.guide;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The project's Markdown files, outside hidden folders and those that the build writes. */
final class Pages {
    static final Path ROOT =
            Path.of(System.getProperty("weft.root", "../..")).toAbsolutePath().normalize();

    private Pages() {}

    static List<Path> all() throws IOException {
        var pages = new ArrayList<Path>();
        collect(ROOT, pages);
        return pages;
    }

    private static void collect(Path folder, List<Path> pages) throws IOException {
        try (var entries = Files.list(folder)) {
            for (Path entry : entries.sorted().toList()) {
                String name = entry.getFileName().toString();
                if (isMarkdown(entry)) {
                    pages.add(entry);
                } else if (Files.isDirectory(entry, NOFOLLOW_LINKS)
                        && !name.equals("target")
                        && !name.startsWith(".")) {
                    collect(entry, pages);
                }
            }
        }
    }

    static boolean isMarkdown(Path file) {
        return file.toString().endsWith(".md");
    }
}
