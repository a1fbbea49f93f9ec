package dev.weft.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TourTest {
    @ParameterizedTest
    @CsvSource({"'', tuned scheduler", "flag=, JDK scheduler"})
    void playsEverySceneInOrder(String setUp, String scheduler) throws Exception {
        var result = DemoProcess.run(Path.of("."), setUp + "\ndemo --coroutines 500");

        assertThat(result.err()).isEmpty();
        assertThat(result.out())
                .containsSubsequence(
                        scheduler,
                        "Ada has 3 orders",
                        "the child closes its connection",
                        "the download is CANCELLED",
                        "stopped by TimedOutException",
                        "thumbnails failed: corrupt image",
                        "the upload finishes",
                        "500 started and waiting",
                        "bytes each",
                        "500 woken and finished");
        assertThat(result.status()).isZero();
    }
}
