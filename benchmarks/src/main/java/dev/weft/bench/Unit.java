package dev.weft.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** What the figures of a row count. Less is better, except for {@link #PER_SECOND}. */
public enum Unit {
    NANOS("ns/op"),
    MICROS("µs/op"),
    MILLIS("ms"),
    BYTES("bytes"),
    PER_SECOND("1/s"),
    /** A share that describes the work, and is no cost. */
    PERCENT("%"),
    /** Mishaps. They have no ratios, as there should be none. */
    COUNT("count"),
    /** A time that should be next to nothing, so that its ratios would be noise. */
    STRAY_MILLIS("ms"),
    /** Likewise an amount of memory. */
    STRAY_MEGABYTES("MB");

    final String label;

    Unit(String label) {
        this.label = label;
    }

    boolean hasRatios() {
        return this != PERCENT && this != COUNT && this != STRAY_MILLIS && this != STRAY_MEGABYTES;
    }

    double fromNanos(double nanos) {
        return switch (this) {
            case MICROS -> nanos / 1e3;
            case MILLIS -> nanos / 1e6;
            default -> throw new IllegalStateException("No program is timed in " + this);
        };
    }

    /** Above 1 if {@code own} is the better figure. */
    double advantage(double own, double peer) {
        return this == PER_SECOND ? own / peer : peer / own;
    }

    /** Two significant digits, as no more repeat from run to run. A count is exact. */
    String format(double figure) {
        return this == COUNT ? plain(figure) : twoDigits(figure, RoundingMode.HALF_UP);
    }

    /** Rounds down, so that a near miss never reads as the target itself. */
    static String formatRatio(double ratio) {
        return twoDigits(ratio, RoundingMode.DOWN) + "x";
    }

    private static String twoDigits(double number, RoundingMode rounding) {
        BigDecimal rounded = BigDecimal.valueOf(number).round(new MathContext(2, rounding));
        int decimals = number == 0 ? 0 : Math.max(0, 2 - rounded.precision() + rounded.scale());
        return String.format(Locale.ROOT, "%,." + decimals + "f", rounded);
    }

    static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
