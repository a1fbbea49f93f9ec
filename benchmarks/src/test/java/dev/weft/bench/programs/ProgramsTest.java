package dev.weft.bench.programs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.bench.Program;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** A program throws if an answer is wrong or missing, so one that reports its figures has done the work. */
@Timeout(60)
@ParameterizedClass
@ValueSource(strings = {"weft", "kotlinx", "threads"})
record ProgramsTest(String contender) {
    @Test
    void eachProgramFillsItsRows() throws Exception {
        for (Program program : List.of(new Echo16(), new LightLoad(), new FirstUse(), new Bystanders())) {
            var figures = new ArrayList<Double>();
            program.measure(contender, Duration.ZERO, figures::add);

            assertThat(figures).hasSameSizeAs(program.lines()).allMatch(Double::isFinite);
        }
    }

    @Test
    void thePipelineWritesEveryEntryInOrder() throws Exception {
        var figures = new ArrayList<Double>();
        Pipeline.measure(contender, Duration.ZERO, 100, figures::add);

        assertThat(figures).hasSameSizeAs(new Pipeline().lines());
    }

    @Test
    void everyMessageOfAGrpcStreamArrives() throws Exception {
        for (GrpcStreams streams : List.of(new GrpcFromServer(), new GrpcBothWays())) {
            assertThat(streams.costOfMessage(contender, Duration.ZERO, 100).wallNanos())
                    .isPositive();
        }
    }
}
