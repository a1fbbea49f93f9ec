package dev.weft.examples.guide;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The project's Markdown files: those at its root, and all under {@code docs}. */
final class Pages {
    static final Path ROOT =
            Path.of(System.getProperty("weft.root", "..")).toAbsolutePath().normalize();

    private Pages() {}

    static List<Path> all() throws IOException {
        try (var top = Files.list(ROOT);
                var docs = Files.walk(ROOT.resolve("docs"))) {
            return Stream.concat(top.sorted(), docs.sorted())
                    .filter(Pages::isMarkdown)
                    .toList();
        }
    }

    static boolean isMarkdown(Path file) {
        return file.toString().endsWith(".md");
    }
}
