package dev.weft.examples.guide;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonmark.node.Code;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.Text;
import org.commonmark.parser.Parser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every relative link in the docs leads to a file, and to a heading if it names one. */
class LinksTest {
    @Test
    void everyRelativeLinkResolves() throws IOException {
        List<Path> pages = Pages.all();
        var broken = new ArrayList<String>();
        for (Path page : pages) {
            brokenLinks(page).forEach(link -> broken.add(Pages.ROOT.relativize(page) + ": " + link));
        }
        assertThat(pages).isNotEmpty();
        assertThat(broken).isEmpty();
    }

    @Test
    void theReadmeLinksToEveryPage() throws IOException {
        Path readme = Pages.ROOT.resolve("README.md");
        var linked = new ArrayList<>(List.of(readme));
        for (Node node : nodesOf(readme)) {
            if (node instanceof Link link) {
                linked.add(Pages.ROOT.resolve(URI.create(link.getDestination()).getPath()));
            }
        }
        assertThat(linked).containsAll(Pages.all());
    }

    @Test
    void missingFilesAndHeadingsAreFound(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("other.md"), "# Set-up of `runTest`, again\n## Twice\n## Twice\n");
        Path page = Files.writeString(folder.resolve("page.md"), """
                # Top
                [a](#top) [b](other.md#set-up-of-runtest-again) [c](other.md#twice-1) [d](.)
                [e](https://example.com/elsewhere) `[f](code.md)`

                | [g](gone.md) | ![h](gone.png) | [i](#twice) | [j](other.md#twice-2) |
                """);

        assertThat(brokenLinks(page)).containsExactly("gone.md", "gone.png", "#twice", "other.md#twice-2");
    }

    private static List<String> brokenLinks(Path page) throws IOException {
        var broken = new ArrayList<String>();
        for (Node node : nodesOf(page)) {
            String destination = switch (node) {
                case Link link -> link.getDestination();
                case Image image -> image.getDestination();
                default -> null;
            };
            if (destination != null && !resolves(page, URI.create(destination))) {
                broken.add(destination);
            }
        }
        return broken;
    }

    private static boolean resolves(Path page, URI link) throws IOException {
        if (link.isAbsolute()) {
            return true;
        }
        Path target = link.getPath().isEmpty() ? page : page.resolveSibling(link.getPath());
        if (!Files.exists(target)) {
            return false;
        }
        return link.getFragment() == null
                || !Pages.isMarkdown(target)
                || anchors(target).contains(link.getFragment());
    }

    /** As GitHub makes them: lower case, without punctuation, with hyphens for spaces and a number on a repeat. */
    private static Set<String> anchors(Path page) throws IOException {
        var anchors = new HashSet<String>();
        for (Node node : nodesOf(page)) {
            if (node instanceof Heading) {
                String base = textOf(node)
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\p{N}_ -]", "")
                        .replace(' ', '-');
                String anchor = base;
                for (int repeat = 1; !anchors.add(anchor); repeat++) {
                    anchor = base + "-" + repeat;
                }
            }
        }
        return anchors;
    }

    private static String textOf(Node heading) {
        return withDescendants(heading)
                .map(node -> switch (node) {
                    case Text text -> text.getLiteral();
                    case Code code -> code.getLiteral();
                    default -> "";
                })
                .collect(Collectors.joining());
    }

    private static List<Node> nodesOf(Path page) throws IOException {
        return withDescendants(Parser.builder().build().parse(Files.readString(page)))
                .toList();
    }

    private static Stream<Node> withDescendants(Node node) {
        Stream<Node> children = Stream.iterate(node.getFirstChild(), child -> child != null, Node::getNext);
        return Stream.concat(Stream.of(node), children.flatMap(LinksTest::withDescendants));
    }
}
