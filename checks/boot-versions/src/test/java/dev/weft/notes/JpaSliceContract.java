package dev.weft.notes;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

/** What holds in a {@code @DataJpaTest}, whose package depends on the version. */
public abstract class JpaSliceContract {
    @Autowired
    Notes notes;

    @Test
    void aChildSeesTheTestsRows() {
        notes.save(Note.of(1));
        assertThat(coroutineScope(() -> async(notes::count).await())).isOne();
    }

    @Test
    void aTimeoutStopsAQuery() {
        assertThat(withTimeoutOrNull(Duration.ofMillis(300), () -> notes.runForHours()))
                .isNull();
    }
}
