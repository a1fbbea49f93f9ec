package dev.weft.bench.rows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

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

    @Test
    void aUserThatTakesTheLockBackIsNoChangeOfOwner() {
        var changes = new OwnerChanges(1, 2);
        List.of(0, 0, 0, 1, 1, 0).forEach(changes::noteUse);

        assertThat(changes.checked(6)).isEqualTo(2);
        assertThatIllegalStateException().isThrownBy(() -> changes.checked(7));
    }

    @Test
    void theSemaphoreIsTakenEquallyOftenAndChangesOwner() throws Exception {
        var row = new SemaphoreContended();
        assertThat(List.of(row.weft(), row.kotlinx(), row.threads())).allMatch(changes -> changes > 0);
    }
}
