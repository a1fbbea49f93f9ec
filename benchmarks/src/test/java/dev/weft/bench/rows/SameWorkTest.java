package dev.weft.bench.rows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Contenders whose code is written twice must come to the same result. */
class SameWorkTest {
    @ParameterizedTest
    @EnumSource
    void theFourChainsSeeTheSameValues(FlowChains.Source source) {
        var chains = new FourChains(source, 100, 2);
        assertThat(chains.weft()).isPositive().isEqualTo(chains.kotlinx());
    }

    @ParameterizedTest
    @EnumSource
    void everyMessageOfAGrpcStreamArrives(GrpcStream.Kind kind) throws Exception {
        var row = new GrpcStream();
        row.kind = kind;
        row.count = 100;
        row.start();
        try {
            assertThat(List.of(row.weft(), row.kotlinx())).containsOnly(4950L);
        } finally {
            row.stop();
        }
    }

    @Test
    void theSemaphoreIsTakenEquallyOften() throws Exception {
        var row = new SemaphoreContended();
        assertThat(List.of(row.weft(), row.kotlinx(), row.threads())).containsOnly((long) SemaphoreContended.COUNT);
    }
}
