package dev.weft.internal.util;

import java.math.BigDecimal;
import java.time.Duration;

/** Durations in messages. */
public final class Durations {
    private Durations() {}

    /** Such as "250 ms" or "1.5 s". */
    public static String format(Duration duration) {
        BigDecimal seconds = BigDecimal.valueOf(duration.getSeconds()).add(BigDecimal.valueOf(duration.getNano(), 9));
        boolean brief = seconds.abs().compareTo(BigDecimal.ONE) < 0;
        return (brief ? seconds.movePointRight(3) : seconds)
                        .stripTrailingZeros()
                        .toPlainString()
                + (brief ? " ms" : " s");
    }
}
