package dev.weft.examples.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.examples.DemoProcess;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SearchCommandTest {
    @ParameterizedTest
    @CsvSource({
        "demo search, 2, DIR",
        "demo search missing, 1, missing: no such directory",
        "touch file; demo search file, 1, file: not a directory",
        "options=-Djava.awt.headless=true; demo search ., 1, no display",
        "options=-Djava.awt.headless=true; demo form, 1, no display"
    })
    void refusesInOneLine(String script, int status, String message, @TempDir Path directory) throws Exception {
        var result = DemoProcess.run(directory, script);

        assertThat(result.status()).isEqualTo(status);
        assertThat(result.err()).hasLineCount(1).contains(message);
    }
}
