package dev.weft.internal.util;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Checks that refuse a bad argument by name. */
public final class Arguments {
    private Arguments() {}

    public static <T> T notNull(@Nullable T value, String name) {
        if (value == null) {
            throw new NullPointerException(name + " must not be null");
        }
        return value;
    }

    public static int atLeast(int least, int value, String name) {
        return (int) atLeast(least, (long) value, name);
    }

    public static long atLeast(int least, long value, String name) {
        if (value < least) {
            throw new IllegalArgumentException(name + " must be at least " + least + ", but was " + value);
        }
        return value;
    }

    /** The duration in nanoseconds; one too long to count is as good as for ever. */
    public static long nanos(Duration duration, String name) {
        return TimeUnit.NANOSECONDS.convert(notNull(duration, name));
    }

    public static long positiveNanos(Duration duration, String name) {
        if (!notNull(duration, name).isPositive()) {
            throw new IllegalArgumentException(name + " must be more than zero, but was " + duration);
        }
        return nanos(duration, name);
    }

    public static long nonNegativeNanos(Duration duration, String name) {
        if (notNull(duration, name).isNegative()) {
            throw new IllegalArgumentException(name + " must be zero or more, but was " + duration);
        }
        return nanos(duration, name);
    }

    public static <T> List<T> copyOf(Collection<? extends T> values, String name) {
        List<T> copy = new ArrayList<>(notNull(values, name));
        if (copy.contains(null)) {
            throw new NullPointerException(name + " must not contain null, but does at index " + copy.indexOf(null));
        }
        return copy;
    }
}
