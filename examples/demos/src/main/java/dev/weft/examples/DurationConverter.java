package dev.weft.examples;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Map;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a positive duration as people type it: {@code 250ms}, {@code 5s}, {@code 1.5m}, {@code 2h}. */
public final class DurationConverter implements ITypeConverter<Duration> {
    private static final Pattern FORMAT = Pattern.compile("(\\d+(?:\\.\\d+)?)([a-z]+)");
    private static final BigDecimal LONGEST_IN_NANOS = BigDecimal.valueOf(Long.MAX_VALUE);
    private static final Map<String, Duration> UNITS = Map.of(
            "ms", Duration.ofMillis(1),
            "s", Duration.ofSeconds(1),
            "m", Duration.ofMinutes(1),
            "h", Duration.ofHours(1));

    @Override
    public Duration convert(String text) {
        var parts = FORMAT.matcher(text);
        var unit = parts.matches() ? UNITS.get(parts.group(2)) : null;
        if (unit == null) {
            throw new TypeConversionException("'" + text + "' is not a duration such as 250ms, 5s, 1.5m or 2h");
        }
        var nanos = new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(unit.toNanos()));
        if (nanos.signum() == 0) {
            throw new TypeConversionException("'" + text + "' must be longer than zero");
        }
        return Duration.ofNanos(
                nanos.min(LONGEST_IN_NANOS).setScale(0, RoundingMode.CEILING).longValueExact());
    }
}
