package dev.weft.packaging;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What {@code mvn install} hands to a user. */
class ArtifactsTest {
    private static final String MODULES = "dev.weft.packaging.Build#modules";
    private static final String LIBRARIES = "dev.weft.packaging.Build#libraries";

    @Test
    void theBomListsEveryLibraryAndNothingElse() throws IOException {
        var bom = Build.pom("weft-bom");

        assertThat(bom.all("parent")).isEmpty();
        assertThat(bom.texts("version")).containsExactly(Build.VERSION);
        assertThat(bom.texts("dependencyManagement", "dependencies", "dependency", "artifactId"))
                .containsExactlyInAnyOrderElementsOf(
                        Build.libraries().stream().map(Build::artifactOf).toList());
    }

    @ParameterizedTest
    @MethodSource(MODULES)
    void everyPomHasANameAndADescription(String module) throws IOException {
        var pom = Build.pom(module);

        assertThat(pom.texts("name")).as("<name> in %s/pom.xml", module).hasSize(1);
        assertThat(pom.texts("description"))
                .as("<description> in %s/pom.xml", module)
                .hasSize(1);
    }

    @ParameterizedTest
    @MethodSource(MODULES)
    void onlyTheLibrariesAndTheBomArePublished(String module) throws IOException {
        boolean published = module.equals("weft-bom") || Build.libraries().contains(module);

        assertThat(Build.pom(".").texts("modules", "module").contains(module))
                .as("whether mvn install -DskipTests builds %s", module)
                .isEqualTo(published);
        for (String skip : List.of("maven.install.skip", "maven.deploy.skip")) {
            assertThat(Build.pom(module).texts("properties", skip))
                    .as("<%s> in %s/pom.xml", skip, module)
                    .isEqualTo(published ? List.of() : List.of("true"));
        }
    }

    @ParameterizedTest
    @MethodSource(LIBRARIES)
    void theSourcesCoverEveryPackage(String library) throws IOException {
        var sources =
                entries(library, "-sources").stream().map(ZipEntry::getName).toList();

        assertThat(descriptor(library).packages())
                .isNotEmpty()
                .allSatisfy(name -> assertThat(sources).anyMatch(file -> file.matches(name + "/\\w+\\.java")));
    }

    @ParameterizedTest
    @MethodSource(LIBRARIES)
    void theJavadocShowsWhatIsExportedToEveryoneAndNoMore(String library) throws IOException {
        var module = descriptor(library);
        var pages = entries(library, "-javadoc").stream().map(ZipEntry::getName).toList();
        var expected = module.exports().stream()
                .filter(export -> !export.isQualified())
                .map(export -> module.name() + "/" + export.source().replace('.', '/') + "/package-summary.html")
                .collect(toSet());

        assertThat(pages).contains("index.html");
        assertThat(pages)
                .filteredOn(page -> page.endsWith("package-summary.html"))
                .containsExactlyInAnyOrderElementsOf(expected);
    }

    @ParameterizedTest
    @MethodSource(LIBRARIES)
    void noJarRecordsWhenItWasBuilt(String library) throws IOException {
        var fixed = Build.pom(".").texts("properties", "project.build.outputTimestamp");

        for (String classifier : List.of("", "-sources", "-javadoc")) {
            assertThat(entries(library, classifier))
                    .extracting(ZipEntry::getTimeLocal)
                    .containsOnly(OffsetDateTime.parse(fixed.getFirst()).toLocalDateTime());
        }
    }

    private static Path jar(String library, String classifier) {
        return Build.ROOT.resolve(
                library, "target", Build.artifactOf(library) + "-" + Build.VERSION + classifier + ".jar");
    }

    private static List<ZipEntry> entries(String library, String classifier) throws IOException {
        try (var zip = new ZipFile(jar(library, classifier).toFile())) {
            return zip.stream().map(ZipEntry.class::cast).toList();
        }
    }

    private static ModuleDescriptor descriptor(String library) {
        return ModuleFinder.of(jar(library, "")).findAll().iterator().next().descriptor();
    }
}
