package dev.weft.examples.guide;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.regex.Pattern;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;

/** Compiles a set of examples together, then checks them one at a time in this JVM. */
final class ExampleChecker {
    /** What goes before members. It adds no line, so errors keep theirs. */
    private static final String PRELUDE =
            "import static dev.weft.Coroutines.*; import static dev.weft.test.TestCoroutines.*; "
                    + "import dev.weft.*; import dev.weft.channel.*; import dev.weft.flow.*; import dev.weft.sync.*; "
                    + "import dev.weft.channel.Channel; import dev.weft.flow.Flow; import dev.weft.sync.Semaphore; void main() {} ";

    /** Whether the pages are those of an earlier release. A later weft-lint may rightly warn of more in them. */
    private static final boolean RELEASED = Boolean.getBoolean("weft.test.released");

    private static final Pattern EXPECTED_WARNING = Pattern.compile("// warning: (\\w+)");

    private final Map<Example, String> classNames = new HashMap<>();
    private final Map<Example, String> compileErrors = new HashMap<>();
    private final Map<Example, Map<Long, String>> warnings = new HashMap<>();
    private final Path directory;
    private final Duration timeLimit;

    ExampleChecker(List<Example> examples, Path directory, Duration timeLimit) throws IOException {
        this.directory = directory;
        this.timeLimit = timeLimit;
        var sources = new LinkedHashMap<Path, Example>();
        for (var example : examples) {
            if (!example.marker().equals(Example.FRAGMENT)) {
                var name = "Example" + sources.size();
                var source = example.source();
                classNames.put(example, name);
                if (example.marker().equals(Example.MEMBERS)) {
                    source = PRELUDE + source;
                }
                if (example.hasMainClass()) {
                    // A package keeps its types apart from other examples'. It adds no line, so errors keep theirs.
                    var packageName = name.toLowerCase(Locale.ROOT);
                    source = "package " + packageName + "; " + source;
                    classNames.put(example, packageName + ".Main");
                }
                sources.put(Files.writeString(directory.resolve(name + ".java"), source), example);
            }
        }
        var ordinary = new LinkedHashMap<>(sources);
        ordinary.values().removeIf(example -> !example.hasMainClass());
        sources.keySet().removeAll(ordinary.keySet());
        compileAll(sources, "-proc:none");
        compileAll(ordinary, "-proc:full");
    }

    private void compileAll(Map<Path, Example> sources, String processing) throws IOException {
        // One error stops javac from writing any class, so go again without the broken examples.
        while (!sources.isEmpty() && !compile(sources, processing)) {
            sources.values().removeIf(compileErrors::containsKey);
        }
    }

    void check(Example example) {
        if (compileErrors.containsKey(example)) {
            throw new AssertionError(compileErrors.get(example));
        }
        if (!example.marker().equals(Example.FRAGMENT) && !RELEASED) {
            checkWarnings(example);
        }
        switch (example.marker()) {
            case "" -> checkOutput(example);
            case Example.NEEDS_FLAG -> {
                assumeTrue(
                        Object.class.getModule().isOpen("java.lang", getClass().getModule()), "needs the flag");
                checkOutput(example);
            }
            case Example.FRAGMENT, Example.COMPILE_ONLY, Example.MEMBERS ->
                assertThat(example.output())
                        .withFailMessage("%s is never run, so it cannot have an output block", example.location())
                        .isNull();
            default ->
                throw new AssertionError(example.location() + ": unknown marker '" + example.marker()
                        + "'; use compile-only, fragment, members or needs-flag");
        }
    }

    private boolean compile(Map<Path, Example> sources, String processing) throws IOException {
        var javac = ToolProvider.getSystemJavaCompiler();
        var diagnostics = new DiagnosticCollector<JavaFileObject>();
        var options = List.of("-d", directory.toString(), "-cp", System.getProperty("java.class.path"), processing);
        try (var files = javac.getStandardFileManager(null, Locale.ROOT, UTF_8)) {
            var units = files.getJavaFileObjectsFromPaths(sources.keySet());
            if (javac.getTask(null, files, diagnostics, options, null, units).call()) {
                for (var problem : diagnostics.getDiagnostics()) {
                    if (problem.getMessage(Locale.ROOT).startsWith("[weft")) {
                        warnings.computeIfAbsent(sources.get(files.asPath(problem.getSource())), _ -> new HashMap<>())
                                .put(problem.getLineNumber(), problem.getMessage(Locale.ROOT));
                    }
                }
                return true;
            }
            for (var problem : diagnostics.getDiagnostics()) {
                if (problem.getKind() == Diagnostic.Kind.ERROR) {
                    blame(problem.getSource() == null ? null : sources.get(files.asPath(problem.getSource())), problem);
                }
            }
            return false;
        }
    }

    /** weft-lint must warn on the lines that say so, and on no other. */
    private void checkWarnings(Example example) {
        var found = warnings.getOrDefault(example, Map.of());
        var lines = example.source().lines().toList();
        for (int line = 1; line <= lines.size(); line++) {
            var expected = EXPECTED_WARNING.matcher(lines.get(line - 1));
            var warning = assertThat(found.getOrDefault((long) line, "none"))
                    .as("the warning at %s:%d", example.page(), example.line() + line);
            warning.startsWith(expected.find() ? "[weft:" + expected.group(1) + "]" : "none");
        }
    }

    private void blame(Example example, Diagnostic<?> problem) {
        if (example == null) {
            throw new AssertionError("javac failed outside any example: " + problem);
        }
        long line = example.line() + problem.getLineNumber();
        var message = example.page() + ":" + line + ": " + problem.getMessage(Locale.ROOT) + "\n";
        compileErrors.merge(example, message, String::concat);
    }

    private void checkOutput(Example example) {
        assertThat(example.output())
                .withFailMessage("%s needs an output block, or the marker compile-only or fragment", example.location())
                .isNotNull();
        var printed = new ByteArrayOutputStream();
        var uncaught = new ConcurrentLinkedQueue<Throwable>();
        var realOut = System.out;
        var realHandler = Thread.getDefaultUncaughtExceptionHandler();
        System.setOut(new PrintStream(printed, true, UTF_8));
        Thread.setDefaultUncaughtExceptionHandler((_, failure) -> uncaught.add(failure));
        try {
            assertTimeoutPreemptively(
                    timeLimit,
                    () -> runMain(example),
                    () -> example.location() + " printed [" + printed.toString(UTF_8) + "]");
        } finally {
            System.setOut(realOut);
            Thread.setDefaultUncaughtExceptionHandler(realHandler);
        }
        assertThat(uncaught).as("uncaught failures of %s", example.location()).isEmpty();
        assertThat(printed.toString(UTF_8))
                .as("output of %s", example.location())
                .isEqualToNormalizingNewlines(example.output());
    }

    private void runMain(Example example) throws IOException {
        var classes = new URL[] {directory.toUri().toURL()};
        try (var loader = new URLClassLoader(classes, getClass().getClassLoader())) {
            var type = loader.loadClass(classNames.get(example));
            var constructor = type.getDeclaredConstructor();
            var main = type.getDeclaredMethod("main");
            constructor.setAccessible(true);
            main.setAccessible(true);
            main.invoke(constructor.newInstance());
        } catch (InvocationTargetException thrown) {
            throw new AssertionError(example.location() + " threw " + thrown.getCause(), thrown.getCause());
        } catch (ReflectiveOperationException missing) {
            throw new LinkageError(example.location() + " needs void main(), at the top or in a class Main", missing);
        }
    }
}
