package dev.weft.bench;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;

/** What the figures of a row count. Less is better, except for {@link #PER_SECOND}. */
public enum Unit {
    NANOS("ns/op"),
    MILLIS("ms"),
    BYTES("bytes"),
    PER_SECOND("1/s"),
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
        return this != COUNT && this != STRAY_MILLIS && this != STRAY_MEGABYTES;
    }

    /** Above 1 if {@code own} is the better figure. */
    double advantage(double own, double peer) {
        return this == PER_SECOND ? own / peer : peer / own;
    }

    String format(double figure) {
        return String.format(Locale.ROOT, figure < 100 && this != COUNT ? "%.1f" : "%,.0f", figure);
    }

    /** Rounds down, so that a near miss never reads as the target itself. */
    static String formatRatio(double ratio) {
        return BigDecimal.valueOf(ratio).setScale(ratio < 0.01 ? 4 : 2, RoundingMode.DOWN) + "x";
    }

    static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
