package dev.weft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class SeedsTest extends TracedTest {
    @Test
    void theSeedThatAFailureNamesRepeatsItsRound() {
        var seeds = new Seeds(null);
        long earlier = seeds.nextRound().nextLong();
        long drawn = seeds.nextRound().nextLong();
        assertThat(drawn).isNotEqualTo(earlier);
        assertThatThrownBy(() -> seeds.handleTestExecutionException(null, first))
                .hasMessageContaining("-Dweft.seed=2 ")
                .hasCause(first);

        var again = new Seeds("2");
        assertThat(again.nextRound().nextLong()).isEqualTo(drawn);
        assertThat(again.nextRound().nextLong()).isEqualTo(drawn);
    }

    @Test
    void aSeedThatIsNoNumberIsRefused() {
        assertThatThrownBy(() -> new Seeds("two")).hasMessageContaining("weft.seed must be a whole number");
    }
}
