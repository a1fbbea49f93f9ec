package dev.weft.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Keeps the README's instructions for installing Weft true. */
class ReadmeTest {
    @Test
    void theMavenSnippetIsWhatTheConsumerBuildsWith() throws IOException {
        var snippet =
                Xml.parse("<project>" + find("(?s)```xml(.*?)```").getFirst().group(1) + "</project>");
        var consumer = Xml.read(Build.CONSUMER.resolve("pom.xml"));

        assertThat(snippet.children())
                .extracting(Xml::name)
                .containsExactly("dependencyManagement", "dependencies", "build");
        assertThat(consumer.all("parent")).isEmpty();
        assertThat(consumer.all("dependencyManagement")).isEqualTo(snippet.all("dependencyManagement"));
        assertThat(consumer.all("dependencies")).isEqualTo(snippet.all("dependencies"));
        assertThat(consumer.all("build", "plugins", "plugin")).containsAll(snippet.all("build", "plugins", "plugin"));
    }

    @Test
    void coordinatesNameRealModulesAtThisVersion() throws IOException {
        var modules = Build.modules().stream().map(Build::artifactOf).toList();

        assertThat(find("dev\\.weft:([\\w-]+)(?::([\\w.-]+))?")).isNotEmpty().allSatisfy(coordinates -> {
            assertThat(coordinates.group(1)).isIn(modules);
            assertThat(coordinates.group(2)).isIn(null, Build.VERSION);
        });
    }

    private static List<MatchResult> find(String regex) throws IOException {
        var readme = Files.readString(Build.ROOT.resolve("README.md"));
        return Pattern.compile(regex).matcher(readme).results().toList();
    }
}
