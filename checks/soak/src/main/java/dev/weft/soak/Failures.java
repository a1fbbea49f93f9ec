package dev.weft.soak;

import dev.weft.CancelledError;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.TimedOutException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Plants failures, and ticks each off where it turns up: thrown, suppressed or at a handler. */
final class Failures {
    enum Kind {
        CHECKED,
        UNCHECKED,
        ERROR,
        STACK_OVERFLOW,
        THROWING_HANDLER
    }

    private static final String PLANTED = "planted by the soak";

    /** Not kept by round, because the uncaught-exception handler cannot tell whose failure it has. */
    private static final Map<Throwable, Missing> MISSING = new ConcurrentHashMap<>();

    private record Missing(Frame origin, Obligations.Obligation duty) {}

    private Failures() {}

    static void raise(Frame frame) throws IOException {
        switch (frame.choices.between(0, 7)) {
            case 0 -> overflow(frame);
            case 1, 2 -> throw plant(frame, Kind.ERROR, new AssertionError(PLANTED));
            case 3, 4 -> throw plant(frame, Kind.CHECKED, new IOException(PLANTED));
            default -> throw unchecked(frame);
        }
    }

    static RuntimeException unchecked(Frame frame) {
        return plant(frame, Kind.UNCHECKED, new IllegalStateException(PLANTED));
    }

    static CoroutineExceptionHandler handler(Frame frame, boolean throwing) {
        return (_, failure) -> {
            RuntimeException own =
                    throwing ? plant(frame, Kind.THROWING_HANDLER, new IllegalStateException(PLANTED)) : null;
            explain(frame.round, failure);
            if (own != null) {
                throw own;
            }
        };
    }

    /** Ticks off what was planted in this failure. Anything else in it must be something that the round provoked. */
    static void explain(Round round, Throwable failure) {
        for (Throwable part : parts(failure)) {
            if (!isPlanted(part) && !isProvoked(round, part)) {
                round.fail("a failure that nobody planted or provoked", failure);
            }
            tickOff(part);
        }
    }

    /** Stops expecting the failures of this type from inside a scope function that was entitled to drop them. */
    static void excuse(Frame scope, Class<? extends Exception> type) {
        MISSING.forEach((failure, missing) -> {
            if (type.isInstance(failure) && missing.origin.isWithin(scope)) {
                parts(failure).forEach(Failures::tickOff);
            }
        });
    }

    /** Only what a handler throws may get this far, since every round has a handler. */
    static void uncaught(Thread thread, Throwable failure) {
        if (!isPlanted(failure)) {
            Violation.report(new Violation("an uncaught exception on " + thread, null, failure));
        }
        parts(failure).forEach(Failures::tickOff);
    }

    private static <T extends Throwable> T plant(Frame frame, Kind kind, T failure) {
        Coverage.count(kind);
        MISSING.put(
                failure,
                new Missing(
                        frame, frame.round.obligations.expect("a failure turns up: " + kind + " from " + origin())));
        return failure;
    }

    private static String origin() {
        return StackWalker.getInstance()
                .walk(frames -> frames.dropWhile(frame -> frame.getClassName().equals(Failures.class.getName()))
                        .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
                        .findFirst())
                .orElseThrow();
    }

    private static void tickOff(Throwable failure) {
        Missing missing = MISSING.remove(failure);
        if (missing != null) {
            missing.duty.settle();
        }
    }

    private static boolean isPlanted(Throwable failure) {
        return PLANTED.equals(failure.getMessage()) || failure instanceof StackOverflowError;
    }

    private static boolean isProvoked(Round round, Throwable failure) {
        return switch (failure) {
            case CancelledError _, CancellationException _, TimedOutException _, CompletionException _ ->
                round.isStormy();
            case InterruptedException _, IOException _ -> round.interruptsCaller();
            default -> false;
        };
    }

    private static List<Throwable> parts(Throwable failure) {
        List<Throwable> parts = new ArrayList<>(List.of(failure));
        for (int i = 0; i < parts.size(); i++) {
            Throwable part = parts.get(i);
            Stream.concat(Stream.ofNullable(part.getCause()), Stream.of(part.getSuppressed()))
                    .filter(next -> !parts.contains(next))
                    .forEach(parts::add);
        }
        return parts;
    }

    private static void overflow(Frame frame) {
        try {
            descend(Long.MAX_VALUE);
        } catch (StackOverflowError overflow) {
            throw plant(frame, Kind.STACK_OVERFLOW, overflow);
        }
    }

    private static void descend(long levels) {
        if (levels > 0) {
            descend(levels - 1);
        }
    }
}
