package dev.weft.conformance;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ScriptConformanceTest {
    @Test
    @Timeout(600)
    void channelsAndSelectGiveTheResultsTimesAndUndeliveredElementsOfKotlinx() {
        Search.run(1_500, Script::forChannels);
    }

    @Test
    @Timeout(600)
    void sharedFlowsStartStopAndReplayAsInKotlinx() {
        Search.run(1_000, Script::forSharing);
    }
}
