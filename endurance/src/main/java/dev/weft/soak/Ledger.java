package dev.weft.soak;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** What has yet to happen in a round, exactly once. The round is not over until every debt is settled. */
final class Ledger {
    private final Set<Debt> open = ConcurrentHashMap.newKeySet();
    private final AtomicInteger count = new AtomicInteger();
    private final Consumer<String> onViolation;

    Ledger(Consumer<String> onViolation) {
        this.onViolation = onViolation;
    }

    Debt expect(String event) {
        var debt = new Debt(event);
        count.incrementAndGet();
        open.add(debt);
        return debt;
    }

    boolean isSettled() {
        return count.get() == 0;
    }

    /** The events that are still due, and how many of each. */
    Map<String, Long> outstanding() {
        return open.stream().collect(Collectors.groupingBy(debt -> debt.event, Collectors.counting()));
    }

    final class Debt {
        private final String event;

        private Debt(String event) {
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
