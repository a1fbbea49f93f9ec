package dev.weft.soak;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** What has yet to happen in a round, exactly once. The round is not over until every obligation is settled. */
final class Obligations {
    private final Set<Obligation> open = ConcurrentHashMap.newKeySet();
    private final AtomicInteger count = new AtomicInteger();
    private final Consumer<String> onViolation;

    Obligations(Consumer<String> onViolation) {
        this.onViolation = onViolation;
    }

    Obligation expect(String event) {
        var duty = new Obligation(event);
        count.incrementAndGet();
        open.add(duty);
        return duty;
    }

    boolean isSettled() {
        return count.get() == 0;
    }

    /** The events that are still due, and how many of each. */
    Map<String, Long> outstanding() {
        return open.stream().collect(Collectors.groupingBy(duty -> duty.event, Collectors.counting()));
    }

    final class Obligation {
        private final String event;

        private Obligation(String event) {
            this.event = event;
        }

        void settle() {
            if (open.remove(this)) {
                count.decrementAndGet();
            } else {
                onViolation.accept("this happened twice: " + event);
            }
        }
    }
}
