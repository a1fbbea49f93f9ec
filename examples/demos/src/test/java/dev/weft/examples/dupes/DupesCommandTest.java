package dev.weft.examples.dupes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.examples.DemoProcess;
import dev.weft.examples.DemoProcess.Result;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(OS.LINUX)
class DupesCommandTest {
    /** Sparse files: no room on the disk, and far too long to hash. */
    private static final String ENDLESS_TREE = "truncate -s 500G a b; ";

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({"'', tuned scheduler", "flag=, JDK scheduler"})
    void listsIdenticalRegularFilesAndNothingElse(String setUp, String scheduler) throws Exception {
        run("""
                mkdir -p d/sub other
                echo one | tee d/b d/a d/sub/c other/outside
                echo two | tee d/y d/x
                echo six > d/same-size
                touch d/empty d/void
                mkfifo d/pipe
                ln -s a d/link; ln -s ../other d/elsewhere; ln -s . d/loop; ln -s gone d/dangling
                """);

        var result = run(setUp + "\ndemo dupes d/");

        assertThat(result.out())
                .isEqualTo(run("sha256sum d/x d/y; echo; sha256sum d/a d/b d/sub/c")
                        .out());
        assertThat(result.err()).hasLineCount(1).contains("5 identical files in 2 groups", "0 skipped", scheduler);
        assertThat(result.status()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"C", "C.UTF-8"})
    void printsAnyNameAsSha256sumDoes(String locale) throws Exception {
        var expected = run("""
                mkdir -p $'cwd\\xfe/@dir\\xff +%'; cd cwd*
                for name in $'a\\nb' 'a\\b' $'caf\\xc3\\xa9' $'\\xff' $'\\xfe' ' ' '%41+' '-' '?#'; do
                    echo same > $'@dir\\xff +%'/"$name"
                done
                sha256sum @*/*
                """);

        var result = run("cd cwd*; LC_ALL=" + locale + "; demo dupes @*");

        assertThat(result.out()).hasLineCount(9).isEqualTo(expected.out());
    }

    @Test
    void searchesThroughALinkNamedAsDir() throws Exception {
        var expected = run("mkdir d; echo x > d/a; cp d/a d/b; ln -s d link; sha256sum link/a link/b");

        assertThat(run("demo dupes link").out()).hasLineCount(2).isEqualTo(expected.out());
    }

    @Test
    void staysWithinAFewOpenFilesInWideAndDeepTrees() throws Exception {
        var result = run("""
                deep=$(printf 'd/%.0s' {1..400}); mkdir -p $deep wide{1..300}
                for parent in $deep wide*; do echo same > $parent/file; done
                jars=$(tr : '\\n' <<<"$CLASSPATH" | wc -l) # the JVM keeps each one open
                ulimit -n $((jars + 50)); demo dupes .
                """);

        assertThat(result.out()).hasLineCount(301);
        assertThat(result.err()).contains(" 0 skipped");
    }

    @Test
    void reportsWhatItCannotReadAndCarriesOn() throws Exception {
        // Permissions do not stop root, but a path longer than the system allows stops everyone.
        var result = run("""
                echo x > a; cp a b; mkdir -p $(printf '%0200d/' {1..25})
                trap 'rm -r 0*' EXIT; (demo dupes .)
                """);

        assertThat(result.out()).hasLineCount(2);
        assertThat(result.err()).hasLineCount(2).contains("skipped './000", "File name too long", " 1 skipped");
        assertThat(result.status()).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            demo dupes $'no\\nwhere'                   | 1 | 'no\\nwhere': No such file or directory
            mkfifo pipe; demo dupes pipe              | 1 | 'pipe': Not a directory
            demo dupes ''                             | 1 | the name is empty
            demo dupes                                | 2 | DIR
            demo dupes . --timeout soon               | 2 | 'soon' is not a duration
            echo x > a; cp a b; demo dupes . >&-      | 1 | cannot write the result
            """)
    void failsWithOneLineThatNamesTheCause(String script, int status, String cause) throws Exception {
        var result = run(script);

        assertThat(result.err()).hasLineCount(1).contains(cause);
        assertThat(result.out()).isEmpty();
        assertThat(result.status()).isEqualTo(status);
    }

    @Test
    void timeoutStopsTheSearchInTheMiddleOfAFile() throws Exception {
        var result = run(ENDLESS_TREE + "demo dupes . --timeout 300ms");

        assertThat(result.err()).hasLineCount(1).contains("timed out", " 0 skipped");
        assertThat(result.out()).isEmpty();
        assertThat(result.status()).isEqualTo(124);
    }

    @Test
    void signalCancelsTheSearchBeforeTheProcessEnds() throws Exception {
        var script = ENDLESS_TREE + "options=-Ddemo.terminal=true; demo dupes . --timeout 25s";
        var process = DemoProcess.script(directory, script).start();
        try {
            assertThat(process.getErrorStream().read())
                    .as("start of the status line")
                    .isEqualTo('\r');
            // SIGTERM takes the same way through the JVM as SIGINT, which a background build would ignore.
            process.toHandle().destroy();

            assertThat(new String(process.getErrorStream().readAllBytes(), UTF_8))
                    .contains("dupes: cancelled");
            assertThat(process.getInputStream()).isEmpty();
            assertThat(process.waitFor()).isEqualTo(143);
        } finally {
            process.destroyForcibly();
        }
    }

    private Result run(String script) throws Exception {
        return DemoProcess.run(directory, script);
    }
}
