package dev.weft.spring.support;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.core.env.Environment;

/** Reads the properties that are durations. */
public final class Durations {
    private Durations() {}

    public static Duration read(Environment environment, String property, Duration otherwise) {
        Duration value = Binder.get(environment).bind(property, Duration.class).orElse(otherwise);
        if (requireNonNull(value).isNegative()) {
            throw new InvalidConfigurationPropertyValueException(property, value, "It must not be negative.");
        }
        return value;
    }
}
