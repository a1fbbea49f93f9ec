package dev.weft.streams;

import dev.weft.tck.Tck;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;

/** Runs the Reactive Streams TCK on each of {@link TckCandidates}. */
@DisabledIfSystemProperty(named = "weft.test.tuned", matches = "false")
@Tag("deep")
class ReactiveStreamsTckTest {
    @TestFactory
    Stream<DynamicNode> everyPublisherKeepsTheRules() {
        return Tck.publishers(TckCandidates.all());
    }
}
