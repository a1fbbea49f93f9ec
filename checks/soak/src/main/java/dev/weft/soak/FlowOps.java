package dev.weft.soak;

import dev.weft.flow.Flow;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Collects the numbers from 0 through a chain of concurrent operators. */
final class FlowOps {
    enum Operator {
        BUFFER,
        FLOW_ON,
        CHANNEL_FLOW,
        ZIP,
        CHUNKED,
        MAP_CONCURRENT,
        MERGE,
        FLAT_MAP_MERGE,
        CONFLATE,
        COMBINE,
        MAP_LATEST,
        DEBOUNCE;

        boolean keepsOrder() {
            return this != FLAT_MAP_MERGE;
        }

        boolean keepsAll() {
            return compareTo(CONFLATE) < 0;
        }
    }

    private FlowOps() {}

    static void chain(Frame frame) {
        Choices choices = frame.choices;
        int count = choices.between(1, 30);
        List<Operator> operators = Stream.generate(() -> Coverage.count(choices.pick(Operator.class)))
                .limit(choices.between(1, 3))
                .toList();
        Flow<Integer> flow = numbers(frame, count, choices.oneIn(5) && frame.round.isStormy());
        for (Operator operator : operators) {
            flow = apply(frame, operator, flow);
        }
        int wanted = choices.oneIn(4) && frame.round.isStormy() ? choices.between(1, count) : count + 1;

        List<Integer> got = flow.take(wanted).onEach(_ -> frame.pause()).toList();

        List<Integer> tidy =
                IntStream.range(0, count).filter(got::contains).boxed().toList();
        frame.require(got.size() == tidy.size(), "a flow repeated or invented a value");
        if (operators.stream().allMatch(Operator::keepsOrder)) {
            frame.require(got.equals(tidy), "a flow changed the order of its values");
            frame.require(got.size() == wanted || got.contains(count - 1), "a flow lost its last value");
        }
        if (operators.stream().allMatch(Operator::keepsAll)) {
            frame.require(got.size() == Math.min(count, wanted), "a flow lost a value");
        }
    }

    /** A source that may be collected many times, and must have cleaned up each time before the frame's job ends. */
    static Flow<Integer> numbers(Frame frame, int count, boolean failing) {
        long seed = frame.choices.seed();
        return Flow.flow(out -> frame.nested(seed).run(source -> {
            for (int number = 0; number < count; number++) {
                source.pause();
                out.emit(number);
            }
            if (failing) {
                Failures.raise(source);
            }
        }));
    }

    private static Flow<Integer> apply(Frame frame, Operator operator, Flow<Integer> flow) {
        Choices choices = frame.choices;
        long seed = choices.seed();
        Function<Integer, Integer> slowly = value -> {
            frame.pause(new Choices(seed + value));
            return value;
        };
        return switch (operator) {
            case BUFFER -> flow.buffer(choices.between(0, 4));
            case FLOW_ON -> flow.flowOn(frame.context(choices.pick(Place.class)));
            case CHANNEL_FLOW -> Flow.channelFlow(out -> flow.collect(out::send));
            case ZIP -> flow.zip(Flow.range(0, 100), (value, _) -> value);
            case CHUNKED ->
                flow.chunked(choices.between(1, 4), choices.micros(1_000)).flatMapConcat(chunk -> Flow.from(chunk));
            case MAP_CONCURRENT -> flow.mapConcurrent(choices.between(1, 4), slowly::apply);
            case MERGE -> flow.merge(Flow.range(0, 5).map(slowly::apply).filter(_ -> false));
            case FLAT_MAP_MERGE ->
                flow.flatMapMerge(choices.between(1, 4), value -> Flow.of(value).map(slowly::apply));
            case CONFLATE -> flow.conflate();
            case COMBINE -> flow.combine(Flow.of(0), (value, _) -> value);
            case MAP_LATEST -> flow.mapLatest(slowly::apply);
            case DEBOUNCE -> flow.debounce(choices.micros(500));
        };
    }
}
