package dev.weft.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.examples.DemoProcess.Result;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@code ./demo} in a small clone, with a stand-in for Maven that counts its runs. */
class DemoScriptTest {
    private static final Path ROOT =
            Path.of(System.getProperty("weft.root", "../..")).toAbsolutePath();

    @TempDir
    Path directory;

    @BeforeEach
    void makeClone() throws Exception {
        var result = run("""
                mkdir -p bin d 'my clone'/{examples/demos,weft-core}/src/main
                echo x > d/a; cp d/a d/b
                cat > bin/mvn <<'END'
                #!/bin/sh
                echo noise from Maven; echo run >> ../builds
                [ ! -e weft-core/src/main/Broken.java ] || exit 1
                mkdir -p examples/demos/target/classes; printf %s "$CLASSPATH" > examples/demos/target/demo.classpath
                END
                chmod +x bin/mvn; ln -s '../my clone/demo' bin/demo
                cd 'my clone'; touch pom.xml {examples/demos,weft-core}/pom.xml; cp -R "$root/demo" "$root/scripts" .
                """);
        assertThat(result.err()).isEmpty();
    }

    @Test
    void buildsQuietlyAndOnlyAfterAChange() throws Exception {
        var first = run("bin/demo dupes d");
        assertThat(first.out()).matches("(\\p{XDigit}{64}  d/[ab]\n){2}");
        assertThat(first.err()).hasLineCount(1).contains("tuned scheduler");

        assertThat(run("bin/demo dupes d").out()).isEqualTo(first.out());
        assertThat(Files.readAllLines(directory.resolve("builds"))).hasSize(1);

        run("touch 'my clone/weft-core/src/main/New.java'; bin/demo --help");
        assertThat(Files.readAllLines(directory.resolve("builds"))).hasSize(2);
    }

    @Test
    void showsAFailedBuildOnStandardError() throws Exception {
        var result = run("touch 'my clone/weft-core/src/main/Broken.java'; bin/demo");

        assertThat(result.out()).isEmpty();
        assertThat(result.err()).contains("noise from Maven", "the build failed");
        assertThat(result.status()).isEqualTo(1);
    }

    private Result run(String script) throws Exception {
        var setUp = "root='" + ROOT + "'; export PATH=$PWD/bin:$PATH JAVA_HOME=${JAVA%/bin/java}\n";
        return DemoProcess.run(directory, setUp + script);
    }
}
