package dev.weft.test;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.delay;
import static dev.weft.test.TestCoroutines.currentTime;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Events, each with the virtual millisecond at which it happened. */
final class Trace {
    private final List<String> events = new CopyOnWriteArrayList<>();

    void add(String event) {
        events.add(event + "@" + currentTime().toMillis());
    }

    void addAfter(long millis, String event) {
        delay(millis);
        add(event);
    }

    void addWhenCancelled(String event) {
        try {
            awaitCancellation();
        } finally {
            add(event);
        }
    }

    List<String> events() {
        return List.copyOf(events);
    }
}
