package dev.weft.streams;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Optional;
import org.junit.jupiter.api.Test;

class PairsTest {
    @Test
    void nullIsRefusedByName() {
        assertThatThrownBy(() -> new WithManager<>(null, 1)).hasMessage("manager must not be null");
        assertThatThrownBy(() -> new WithManager<>(new CancellableManager(), null))
                .hasMessage("value must not be null");
        assertThatThrownBy(() -> new WithPrevious<>(null, 1)).hasMessage("previous must not be null");
        assertThatThrownBy(() -> new WithPrevious<>(Optional.empty(), null)).hasMessage("value must not be null");
    }
}
