package dev.weft.conformance;

/** What a chain is made of. Terminal operations appear as flows of their one result. */
enum Operator {
    EMPTY(0, Kind.PLAIN),
    RANGE(0, Kind.PLAIN),
    TICKS(0, Kind.PLAIN),
    FAILING(0, Kind.PLAIN),
    CHANNEL_FLOW(0, Kind.CHANNEL),
    CHANNEL_FLOW_WITH_HANDLER(0, Kind.CHANNEL),
    FAILING_CHANNEL_FLOW(0, Kind.CHANNEL),
    CALLBACK_FLOW(0, Kind.CHANNEL),
    FAILING_CALLBACK_FLOW(0, Kind.CHANNEL),
    MAP(1, Kind.PLAIN),
    MAP_NOT_NULL(1, Kind.PLAIN),
    FILTER(1, Kind.PLAIN),
    FILTER_NOT(1, Kind.PLAIN),
    TRANSFORM(1, Kind.PLAIN),
    SLOW(1, Kind.PLAIN),
    THROW(1, Kind.PLAIN),
    WITH_INDEX(1, Kind.PLAIN),
    SCAN(1, Kind.PLAIN),
    RUNNING_REDUCE(1, Kind.PLAIN),
    DISTINCT(1, Kind.PLAIN),
    DISTINCT_BY(1, Kind.PLAIN),
    CHUNKED(1, Kind.PLAIN),
    TAKE(1, Kind.PLAIN),
    TAKE_WHILE(1, Kind.PLAIN),
    TRANSFORM_WHILE(1, Kind.PLAIN),
    DROP(1, Kind.PLAIN),
    DROP_WHILE(1, Kind.PLAIN),
    RETRY(1, Kind.PLAIN),
    RETRY_WHEN(1, Kind.PLAIN),
    ON_START(1, Kind.PLAIN),
    ON_COMPLETION(1, Kind.PLAIN),
    OWN_INSTANT_FOR_FAILURE(1, Kind.PLAIN),
    OWN_INSTANT_FOR_END(1, Kind.PLAIN),
    OWN_INSTANT_FOR_VALUE(1, Kind.PLAIN),
    LOG_COMPLETION(1, Kind.PLAIN),
    FINALLY(1, Kind.PLAIN),
    SLOW_FINALLY(1, Kind.PLAIN),
    FAILING_FINALLY(1, Kind.PLAIN),
    FAILING_CLOSE(1, Kind.PLAIN),
    FIRST(1, Kind.PLAIN),
    SINGLE(1, Kind.PLAIN),
    SINGLE_OR_NULL(1, Kind.PLAIN),
    LAST(1, Kind.PLAIN),
    COUNT(1, Kind.PLAIN),
    ANY(1, Kind.PLAIN),
    ALL(1, Kind.PLAIN),
    REDUCE(1, Kind.PLAIN),
    FOLD(1, Kind.PLAIN),
    TO_LIST(1, Kind.PLAIN),
    CONCAT(2, Kind.PLAIN),
    FLAT_MAP_CONCAT(2, Kind.PLAIN),
    CATCH(2, Kind.PLAIN),
    ON_EMPTY(2, Kind.PLAIN),
    BUFFER(1, Kind.FUSING),
    DEFAULT_BUFFER(1, Kind.FUSING),
    FLOW_ON(1, Kind.FUSING),
    CONFLATE(1, Kind.FUSING),
    DROP_OLDEST(1, Kind.FUSING),
    DROP_LATEST(1, Kind.FUSING),
    DEBOUNCE(1, Kind.CONCURRENT),
    SAMPLE(1, Kind.CONCURRENT),
    TIMEOUT(1, Kind.CONCURRENT),
    COLLECT_LATEST(1, Kind.CONCURRENT),
    PRODUCE_IN(1, Kind.CONCURRENT),
    MAP_CONCURRENT(1, Kind.CONCURRENT),
    CHUNKED_BY_TIME(1, Kind.CONCURRENT),
    FLOW_ON_NAME(1, Kind.CONCURRENT),
    ZIP(2, Kind.CONCURRENT),
    COMBINE(2, Kind.CONCURRENT),
    MERGE(2, Kind.CHANNEL),
    FLAT_MAP_MERGE(2, Kind.CHANNEL),
    FLAT_MAP_LATEST(2, Kind.CHANNEL),
    MAP_LATEST(1, Kind.CHANNEL),
    TRANSFORM_LATEST(1, Kind.CHANNEL),
    WINDOWED(1, Kind.PLAIN),
    USING(1, Kind.PLAIN),
    RETRY_POLICY(1, Kind.PLAIN),
    THROTTLE_FIRST(1, Kind.CONCURRENT),
    THROTTLE_LATEST(1, Kind.CONCURRENT),
    MAP_CONCURRENT_BY(1, Kind.CONCURRENT),
    MAP_CONCURRENT_UNORDERED(1, Kind.CONCURRENT),
    WITH_LATEST_FROM(2, Kind.CONCURRENT),
    TAKE_UNTIL(2, Kind.CONCURRENT),
    COMBINE_TRANSFORM(2, Kind.CONCURRENT);

    enum Kind {
        /** Runs in the collector's coroutine. */
        PLAIN,
        /** Runs its inputs in other coroutines. */
        CONCURRENT,
        /** Concurrent, and ends in a channel that the next operator may change. */
        CHANNEL,
        /** Changes the channel before it, or adds one. */
        FUSING
    }

    final int arity;
    final Kind kind;

    Operator(int arity, Kind kind) {
        this.arity = arity;
        this.kind = kind;
    }

    boolean endsInChannel() {
        return kind == Kind.CHANNEL || kind == Kind.FUSING;
    }

    boolean mayFail() {
        return switch (this) {
            case FAILING, THROW, TIMEOUT, FIRST, SINGLE, LAST, REDUCE -> true;
            case FAILING_CHANNEL_FLOW, FAILING_CALLBACK_FLOW, FAILING_FINALLY -> true;
            default -> false;
        };
    }

    /** One without a twin in kotlinx is only held to the {@link EndingRules}. */
    boolean hasTwin() {
        return switch (this) {
            case FAILING_CLOSE, MAP_CONCURRENT, CHUNKED_BY_TIME, FLOW_ON_NAME -> false;
            case WINDOWED, USING, RETRY_POLICY, THROTTLE_FIRST, THROTTLE_LATEST -> false;
            case MAP_CONCURRENT_BY, MAP_CONCURRENT_UNORDERED, WITH_LATEST_FROM, TAKE_UNTIL, COMBINE_TRANSFORM -> false;
            default -> true;
        };
    }

    /** Whether it logs how its input ended. */
    boolean watches() {
        return switch (this) {
            case LOG_COMPLETION, FINALLY, SLOW_FINALLY, FAILING_FINALLY, FAILING_CLOSE -> true;
            default -> false;
        };
    }

    /** The cleanup that it logs in every collection, or null. */
    String cleanup() {
        return switch (this) {
            case CHANNEL_FLOW_WITH_HANDLER, FAILING_CHANNEL_FLOW -> "invokeOnClose";
            case CALLBACK_FLOW, FAILING_CALLBACK_FLOW -> "awaitClose";
            case LOG_COMPLETION -> "onCompletion";
            case FINALLY, SLOW_FINALLY, FAILING_FINALLY -> "finally";
            case USING -> "close";
            default -> null;
        };
    }

    /** Whether this input starts with the operator, and not later, in answer to something. */
    boolean startsAtOnce(int input) {
        return switch (this) {
            case ZIP, COMBINE, MERGE, WITH_LATEST_FROM, TAKE_UNTIL, COMBINE_TRANSFORM -> true;
            default -> input == 0;
        };
    }

    /** Whether the test makes it of public calls, which refuse to begin a collection in a cancelled coroutine. */
    boolean isHandWritten() {
        return switch (this) {
            case FIRST, SINGLE, SINGLE_OR_NULL, LAST, COUNT, ANY, ALL, REDUCE, FOLD, TO_LIST, COLLECT_LATEST -> true;
            case FINALLY, SLOW_FINALLY, FAILING_FINALLY, FAILING_CLOSE, PRODUCE_IN -> true;
            default -> false;
        };
    }

    boolean handlesFailureOf(int input) {
        return switch (this) {
            case CATCH, RETRY, RETRY_WHEN, RETRY_POLICY, OWN_INSTANT_FOR_FAILURE -> input == 0;
            default -> false;
        };
    }

    /** Whether the result depends on which coroutine goes first when this input has several values at one instant. */
    boolean racesOn(int input) {
        return switch (this) {
            case CONFLATE, DROP_OLDEST, DROP_LATEST, SAMPLE, COMBINE, MERGE -> true;
            case COLLECT_LATEST, MAP_LATEST, TRANSFORM_LATEST, FLAT_MAP_LATEST -> input == 0;
            case FLAT_MAP_MERGE -> input == 1;
            default -> false;
        };
    }
}
