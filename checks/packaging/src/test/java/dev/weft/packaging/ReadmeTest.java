package dev.weft.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keeps the instructions for installing Weft true: the README's, and those for view models. */
class ReadmeTest {
    private static final String VIEW_MODELS = "docs/guide/view-models.md";

    @Test
    void theBasicInstallIsOneDependencyThatTheTutorialBuildsWith() throws IOException {
        var blocks = Build.blocks("README.md", "xml");

        assertThat(blocks).hasSize(2);
        assertThat(Xml.read(Build.TUTORIAL.resolve("pom.xml")).all("dependencies", "dependency"))
                .contains(Xml.parse(blocks.getFirst()));
    }

    @Test
    void thePluginIsAddedAsInTheProjectThatGetsItsWarning() throws IOException {
        assertThat(Xml.read(Build.LINTED.resolve("pom.xml")).all("dependencies", "dependency"))
                .isEqualTo(List.of(
                        Xml.parse(Build.blocks("README.md", "xml").getFirst()),
                        Xml.parse(Build.blocks("README.md", "xml").getLast())));
    }

    @Test
    void theViewModelSnippetIsWhatTheConsumerBuildsWith() throws IOException {
        var snippet = Xml.parse("<project>" + Build.blocks(VIEW_MODELS, "xml").getFirst() + "</project>");
        var consumer = Xml.read(Build.CONSUMER.resolve("pom.xml"));

        assertThat(snippet.children())
                .extracting(Xml::name)
                .containsExactly("dependencyManagement", "dependencies", "build");
        assertThat(consumer.all("parent")).isEmpty();
        assertThat(consumer.all("dependencyManagement")).isEqualTo(snippet.all("dependencyManagement"));
        assertThat(consumer.all("dependencies")).isEqualTo(snippet.all("dependencies"));
        assertThat(consumer.all("build", "plugins", "plugin")).containsAll(snippet.all("build", "plugins", "plugin"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"README.md", VIEW_MODELS})
    void coordinatesNameRealModulesAtThisVersion(String page) throws IOException {
        var modules = Build.modules().stream().map(Build::artifactOf).toList();
        var found = Pattern.compile("dev\\.weft:([\\w-]+)(?::([\\w.-]+))?")
                .matcher(Files.readString(Build.ROOT.resolve(page)))
                .results();

        assertThat(found).isNotEmpty().allSatisfy(coordinates -> {
            assertThat(coordinates.group(1)).isIn(modules);
            assertThat(coordinates.group(2)).isIn(null, Build.VERSION);
        });
    }
}
