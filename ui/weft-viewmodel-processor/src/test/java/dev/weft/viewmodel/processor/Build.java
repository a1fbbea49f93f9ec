package dev.weft.viewmodel.processor;

import static com.google.testing.compile.CompilationSubject.assertThat;

import com.google.testing.compile.Compilation;
import com.google.testing.compile.Compiler;
import com.google.testing.compile.JavaFileObjects;
import dev.weft.CoroutineScope;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.annotation.processing.Processor;
import javax.tools.JavaFileObject;

/** A user's project, compiled with the processor and without a warning. Its classes stay for later compilations. */
final class Build {
    static final String CLASS_PATH = System.getProperty("java.class.path");

    private static final Pattern TYPE_NAME = Pattern.compile("(?:interface|class|record) (\\w+)");
    private static final String IMPORTS = """
            import dev.weft.*;
            import dev.weft.flow.*;
            import dev.weft.streams.*;
            import dev.weft.viewmodel.*;
            import java.util.*;
            import org.jspecify.annotations.*;
            """;

    private final Path classes;

    Build(Path classes) {
        this.classes = classes;
    }

    /** One file for each part of the text; a line of three dashes stands between parts. */
    static List<JavaFileObject> files(String packageName, String text) {
        return Stream.of(text.split("---\n"))
                .map(part -> JavaFileObjects.forSourceString(
                        packageName + "."
                                + TYPE_NAME
                                        .matcher(part)
                                        .results()
                                        .findFirst()
                                        .orElseThrow()
                                        .group(1),
                        "package " + packageName + ";\n" + IMPORTS + part))
                .toList();
    }

    static String source(Compilation compilation, String name) throws IOException {
        return compilation
                .generatedSourceFile(name)
                .orElseThrow()
                .getCharContent(true)
                .toString();
    }

    Compilation compile(String packageName, String text, Processor... others) throws IOException {
        List<Processor> processors = new ArrayList<>(List.of(new ViewModelProcessor()));
        processors.addAll(List.of(others));
        processors.add(new AnnotationClaimer());
        // "processing" is about the annotations of the input that no processor claims, such as @NullMarked.
        Compilation compilation = Compiler.javac()
                .withProcessors(processors)
                .withOptions(
                        "-Xlint:all,-processing,-path",
                        "-Xdoclint:reference,syntax",
                        "-cp",
                        classes + File.pathSeparator + CLASS_PATH)
                .compile(files(packageName, text));
        assertThat(compilation).succeededWithoutWarnings();
        for (JavaFileObject file : compilation.generatedFiles()) {
            if (file.getKind() == JavaFileObject.Kind.CLASS) {
                Path target = classes.resolve(file.toUri().getPath().replace("/CLASS_OUTPUT/", ""));
                Files.createDirectories(target.getParent());
                try (var bytes = file.openInputStream()) {
                    Files.copy(bytes, target, StandardCopyOption.REPLACE_EXISTING);
                }
            }
        }
        return compilation;
    }

    /** Compiles the text with statements that can use {@code scope}, runs them, and gives what they return as text. */
    String run(String text, String statements, Processor... others) throws Exception {
        compile(
                "app",
                text + "---\npublic class Main { public static Object run(CoroutineScope scope) throws Exception {\n"
                        + statements + "} }",
                others);
        CoroutineScope scope = CoroutineScope.create();
        try (var loader = new URLClassLoader(new URL[] {classes.toUri().toURL()}, Build.class.getClassLoader())) {
            return String.valueOf(loader.loadClass("app.Main")
                    .getMethod("run", CoroutineScope.class)
                    .invoke(null, scope));
        } finally {
            scope.cancel();
        }
    }
}
