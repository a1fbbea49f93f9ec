package dev.weft.packaging;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Where the build under test has put things. */
final class Build {
    static final Path ROOT = Path.of(System.getProperty("weft.root")).normalize();
    static final String VERSION = System.getProperty("weft.version");
    static final Path CONSUMER = ROOT.resolve("checks/packaging/target/it/consumer");
    static final Path LINTED = ROOT.resolve("checks/packaging/target/it/linted");
    static final Path REPOSITORY = ROOT.resolve("checks/packaging/target/repository");
    static final Path TUTORIAL = ROOT.resolve("checks/packaging/target/it/tutorial");

    private Build() {}

    static Xml pom(String module) throws IOException {
        return Xml.read(ROOT.resolve(module).resolve("pom.xml"));
    }

    /** The texts of a page's code blocks whose opening fence has these words. */
    static List<String> blocks(String page, String fence) throws IOException {
        return Pattern.compile("(?s)```" + fence + "\\R(.*?)```")
                .matcher(Files.readString(ROOT.resolve(page)))
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    static List<String> modules() throws IOException {
        var root = pom(".");
        return Stream.concat(
                        root.texts("modules", "module").stream(),
                        root.texts("profiles", "profile", "modules", "module").stream())
                .toList();
    }

    /** The artifact that a module's folder holds. */
    static String artifactOf(String module) {
        return Path.of(module).getFileName().toString();
    }

    static List<String> libraries() throws IOException {
        return modules().stream()
                .filter(module -> Files.exists(ROOT.resolve(module).resolve("src/main/java/module-info.java")))
                .toList();
    }
}
