package dev.weft.internal;

import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;

/** For another library's scheduler: the clock that the coroutines of a scope made at the same moment will follow. */
public final class SchedulerClock {
    private final Environment origin = Environment.current();

    /** The time, if it is virtual. Real time is left to the library, which has its own idea of where that starts. */
    public OptionalLong virtualNow(TimeUnit unit) {
        Environment host = Environment.current().hostFor(origin);
        return host.equals(Environment.REAL)
                ? OptionalLong.empty()
                : OptionalLong.of(unit.convert(host.clock().now(), TimeUnit.NANOSECONDS));
    }
}
