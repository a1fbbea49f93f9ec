package dev.weft.bench.rows;

import dev.weft.bench.Placement;
import dev.weft.flow.Flow;
import java.util.List;
import java.util.stream.IntStream;

/** Four different chains over the same numbers. As in any real program, an operator meets more than one lambda. */
final class FourChains {
    static final int CHAINS = 4;

    private final FlowChains.Source source;
    private final List<Integer> numbers;
    private final int laps;

    /** A call builds and collects each chain {@code laps} times, and returns the sum of all that it saw. */
    FourChains(FlowChains.Source source, int length, int laps) {
        this.source = source;
        this.numbers = IntStream.range(0, length).boxed().toList();
        this.laps = laps;
    }

    long weft() {
        return Placement.DEFAULT.weft(() -> {
            long sum = 0;
            for (int lap = 0; lap < laps; lap++) {
                sum += collectEach(source == FlowChains.Source.LIST ? Flow.from(numbers) : counted(numbers.size()));
            }
            return sum;
        });
    }

    long kotlinx() {
        return source == FlowChains.Source.LIST
                ? ChainPeers.fromList(numbers, laps)
                : ChainPeers.fromBuilder(numbers.size(), laps);
    }

    private static Flow<Integer> counted(int length) {
        return Flow.flow(out -> {
            for (int i = 0; i < length; i++) {
                out.emit(i);
            }
        });
    }

    private static long collectEach(Flow<Integer> numbers) {
        var seen = new Object() {
            long sum;
        };
        numbers.map(n -> n * 3).filter(n -> n % 2 == 0).map(n -> n + 1).collect(n -> seen.sum += n);
        numbers.onEach(_ -> seen.sum++)
                .scan(0, (mixed, n) -> mixed ^ n)
                .takeWhile(n -> n >= 0)
                .collect(n -> seen.sum += n);
        numbers.mapNotNull(n -> n % 3 == 0 ? null : Integer.valueOf(n / 4))
                .distinctUntilChanged()
                .map(n -> n * 5L)
                .collect(n -> seen.sum += n);
        numbers.drop(1)
                .filter(n -> n % 5 != 0)
                .map(n -> n + 7)
                .onEach(n -> seen.sum += n & 1)
                .collect(n -> seen.sum += n);
        return seen.sum;
    }
}
