package dev.weft.linearizability;

import static dev.weft.linearizability.Checks.explore;
import static dev.weft.linearizability.Checks.together;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

/** The other tests mean something only if the search does interleave their threads. */
class ChecksTest {
    private static final class Counter {
        int value;
    }

    @Test
    void exploringFindsALostUpdate() {
        var found = assertThrows(
                AssertionError.class,
                () -> explore(() -> {
                    var counter = new Counter();
                    together(() -> counter.value++, () -> counter.value++);
                    assertEquals(2, counter.value);
                }));
        assertTrue(found.getMessage().contains("expected: <2> but was: <1>"), found::getMessage);
    }
}
