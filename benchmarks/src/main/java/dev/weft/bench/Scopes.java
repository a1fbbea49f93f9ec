package dev.weft.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.StructuredTaskScope;
import java.util.concurrent.StructuredTaskScope.Joiner;
import java.util.concurrent.StructuredTaskScope.Subtask;
import org.jspecify.annotations.Nullable;

/** All that {@link Row#STRUCTURED} needs of the preview API, so that no other class needs {@code --enable-preview}. */
public final class Scopes {
    private Scopes() {}

    /** Makes the calls concurrently, and adds up their results. */
    public static long sum(List<Callable<Long>> calls) throws InterruptedException {
        try (var scope = StructuredTaskScope.<Long>open()) {
            return sumIn(scope, calls);
        }
    }

    /** The same, but null if it takes too long. */
    public static @Nullable Long sumWithin(Duration limit, List<Callable<Long>> calls) throws InterruptedException {
        try (var scope = StructuredTaskScope.open(
                Joiner.<Long>awaitAllSuccessfulOrThrow(), config -> config.withTimeout(limit))) {
            return sumIn(scope, calls);
        } catch (StructuredTaskScope.TimeoutException _) {
            return null;
        }
    }

    private static long sumIn(StructuredTaskScope<Long, Void> scope, List<Callable<Long>> calls)
            throws InterruptedException {
        var parts = new ArrayList<Subtask<Long>>(calls.size());
        calls.forEach(call -> parts.add(scope.fork(call)));
        scope.join();
        long sum = 0;
        for (Subtask<Long> part : parts) {
            sum += part.get();
        }
        return sum;
    }
}
