package dev.weft.examples;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs shell scripts in which {@code demo} is the demo in a JVM of its own, under the C locale. */
public final class DemoProcess {
    /** Its streams have one character for each byte. */
    public record Result(int status, String out, String err) {}

    private static final String PRELUDE = """
            flag=--add-opens=java.base/java.lang=ALL-UNNAMED
            demo() { exec "$JAVA" -XX:TieredStopAtLevel=1 $flag $options dev.weft.examples.Demo "$@"; }
            """;

    private DemoProcess() {}

    public static ProcessBuilder script(Path directory, String script) {
        var builder = new ProcessBuilder("bash", "-ec", PRELUDE + script).directory(directory.toFile());
        var environment = builder.environment();
        environment.keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        environment.put("LC_ALL", "C");
        environment.put("JAVA", System.getProperty("java.home") + "/bin/java");
        environment.put("CLASSPATH", System.getProperty("java.class.path"));
        return builder;
    }

    public static Result run(Path directory, String script) throws IOException, InterruptedException {
        var out = Files.createTempFile("demo", ".out");
        var err = Files.createTempFile("demo", ".err");
        var process = script(directory, script)
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            return new Result(process.waitFor(), Files.readString(out, ISO_8859_1), Files.readString(err, ISO_8859_1));
        } finally {
            process.destroyForcibly();
            Files.delete(out);
            Files.delete(err);
        }
    }
}
