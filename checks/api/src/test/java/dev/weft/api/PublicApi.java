package dev.weft.api;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.lang.module.ModuleDescriptor.Requires;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Elements;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** The API as a user's compiler sees it: that of the libraries, and that of the classes generated for some samples. */
final class PublicApi {
    private static final Path SAMPLES = Path.of("src/test/resources/Samples.java");
    private static final String FAMILIAR_PACKAGES =
            "java.lang(.annotation)?|java.time|java.util(.function|.concurrent(?!.Flow))?|org.jspecify.annotations";

    /** A qualified name of Weft's. Type annotations stand between the package and the rest. */
    private static final Pattern WEFT_TYPE = Pattern.compile("dev\\.weft(\\.[a-z]\\w*)*(\\.[A-Z]\\w*)+");

    private static final Pattern ANNOTATION = Pattern.compile("@[\\w.]+ ");

    private static final Pattern FLAG = Pattern.compile("--(add|enable)-[a-z-]+( [\\w.]+/[\\w.]+)?");

    private final Elements elements;
    private final Set<String> exported;
    private final Map<String, List<String>> dumps = new TreeMap<>();
    private final List<String> leaks = new ArrayList<>();

    private PublicApi(Elements elements) throws IOException {
        this.elements = elements;
        exported = Library.ALL.stream()
                .flatMap(library -> library.exportedPackages().stream())
                .flatMap(name -> Declarations.typesIn(elements.getPackageElement(name)))
                .map(Object::toString)
                .collect(toSet());
        for (Library library : Library.ALL) {
            if (!library.name().startsWith("dev.weft.internal.")) {
                dumps.put(library.name() + ".txt", dumpOf(library));
            }
        }
        Stream<TypeElement> generated = Declarations.typesIn(elements.getPackageElement("sample"))
                .filter(type -> type.getSimpleName().toString().startsWith("Base"));
        List<String> dump = new ArrayList<>(List.of("package sample"));
        generated.forEach(type -> append(type, dump));
        dumps.put("generated-view-models.txt", dump);
    }

    /** Compiles the samples against the libraries, with the generated sources going to the folder. */
    static PublicApi read(Path scratch) throws IOException {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        var diagnostics = new DiagnosticCollector<JavaFileObject>();
        var options = List.of("-proc:full", "-d", scratch.toString(), "-cp", System.getProperty("java.class.path"));
        try (StandardJavaFileManager files = javac.getStandardFileManager(diagnostics, null, null)) {
            var task = (JavacTask)
                    javac.getTask(null, files, diagnostics, options, null, files.getJavaFileObjects(SAMPLES));
            task.analyze();
            assertThat(diagnostics.getDiagnostics())
                    .as("diagnostics of %s", SAMPLES)
                    .isEmpty();
            return new PublicApi(task.getElements());
        }
    }

    /** The lines of each dump, by file name. */
    Map<String, List<String>> dumps() {
        return dumps;
    }

    /** The declarations that name a type of Weft's that users cannot. */
    List<String> leaks() {
        return leaks;
    }

    private List<String> dumpOf(Library library) throws IOException {
        List<String> dump = new ArrayList<>(List.of("module " + library.name()));
        Stream<String> passedOn = library.descriptor().requires().stream()
                .filter(required -> required.modifiers().contains(Requires.Modifier.TRANSITIVE))
                .map(required -> "requires transitive " + required.name());
        Stream.concat(passedOn.sorted(), settingsOf(library)).forEach(line -> dump.add("    " + line));
        for (String name : library.exportedPackages()) {
            PackageElement exportedPackage = elements.getPackageElement(name);
            dump.add("");
            dump.add(shorten(Declarations.modifiers(exportedPackage), name) + "package " + name);
            Declarations.typesIn(exportedPackage).forEach(type -> append(type, dump));
        }
        return dump;
    }

    /** The system properties that the library names, and the JVM flags that its messages ask for. */
    private static Stream<String> settingsOf(Library library) throws IOException {
        return library.stringConstants().stream()
                .flatMap(constant -> constant.matches("weft\\.[\\w.]+")
                        ? Stream.of("property " + constant)
                        : FLAG.matcher(constant).results().map(flag -> "flag " + flag.group()))
                .distinct()
                .sorted();
    }

    private void append(TypeElement type, List<String> dump) {
        dump.add("");
        for (String line : Declarations.of(type, exported)) {
            dump.add(shorten(line, elements.getPackageOf(type).toString()));
            WEFT_TYPE
                    .matcher(ANNOTATION.matcher(line).replaceAll(""))
                    .results()
                    .map(MatchResult::group)
                    .filter(name -> !exported.contains(name))
                    .forEach(name -> leaks.add(type + " shows " + name + " in: " + line.strip()));
        }
    }

    /** Leaves out the packages that a reader takes for granted, and spaces the type arguments. */
    private static String shorten(String line, String ownPackage) {
        return line.replaceAll("(?<![\\w.])(" + FAMILIAR_PACKAGES + "|" + ownPackage + ")\\.(?=[A-Z@])", "")
                .replaceAll(",(?! )", ", ");
    }
}
