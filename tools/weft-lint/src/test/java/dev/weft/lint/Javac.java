package dev.weft.lint;

import com.sun.source.util.JavacTask;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/** What javac made of some sources. The plugin is on its class path, and starts by itself. */
record Javac(boolean succeeded, List<Diagnostic<? extends JavaFileObject>> diagnostics) {
    /** Goes before a source. It adds no line. */
    static final String IMPORTS = "import module java.base; import static dev.weft.Coroutines.*; "
            + "import static dev.weft.test.TestCoroutines.*; import dev.weft.*; import dev.weft.channel.*; "
            + "import dev.weft.flow.*; import dev.weft.sync.*; ";

    static Javac compile(Path output, List<String> options, String... sources) {
        return compile(output, options, _ -> {}, sources);
    }

    static Javac compile(Path output, List<String> options, Consumer<JavacTask> prepare, String... sources) {
        List<JavaFileObject> files = new ArrayList<>();
        for (String source : sources) {
            String name = source.contains("module-info") ? "module-info" : "Source" + files.size();
            files.add(SimpleJavaFileObject.forSource(URI.create("string:///" + name + ".java"), source));
        }
        var arguments = new ArrayList<>(List.of("-d", output.toString(), "-Xmaxwarns", "1000"));
        arguments.addAll(options);
        var diagnostics = new DiagnosticCollector<JavaFileObject>();
        var task = (JavacTask)
                ToolProvider.getSystemJavaCompiler().getTask(null, null, diagnostics, arguments, null, files);
        prepare.accept(task);
        return new Javac(task.call(), diagnostics.getDiagnostics());
    }

    /** Each as "line: kind: text". */
    List<String> messages() {
        return diagnostics.stream()
                .map(each -> each.getLineNumber() + ": " + each.getKind() + ": " + each.getMessage(Locale.ROOT))
                .toList();
    }
}
