package dev.weft.soak;

import java.time.Duration;
import java.util.Optional;

/**
 * What the scope functions of a plan promise to the code inside them.
 *
 * @param spared whether Weft sends it no interrupt
 * @param timeout the timeouts that can cancel it
 */
record Enclosure(boolean spared, Optional<Timeout> timeout) {
    static final Enclosure NONE = new Enclosure(false, Optional.empty());

    /** None of them is shorter than {@code shortest}, or expires before {@code notBefore} on the system's clock. */
    record Timeout(Duration shortest, long notBefore) {
        Timeout and(Timeout other) {
            return new Timeout(
                    shortest.compareTo(other.shortest) < 0 ? shortest : other.shortest,
                    notBefore - other.notBefore < 0 ? notBefore : other.notBefore);
        }

        /** Whether this much can have been left a moment ago. */
        boolean allows(Duration left) {
            return left.compareTo(shortest) <= 0 && left.toNanos() >= Math.max(0, notBefore - System.nanoTime());
        }
    }

    /** What holds inside the scope function, which is about to be called. */
    Enclosure enter(Step.Scope scope) {
        return switch (scope.kind()) {
            case UNINTERRUPTED -> new Enclosure(true, timeout);
            case NON_CANCELLABLE -> new Enclosure(spared, Optional.empty());
            case WITH_TIMEOUT, WITH_TIMEOUT_OR_NULL -> {
                var own = new Timeout(
                        scope.timeout(), System.nanoTime() + scope.timeout().toNanos());
                yield new Enclosure(spared, Optional.of(timeout.map(own::and).orElse(own)));
            }
            default -> this;
        };
    }
}
