package dev.weft.examples.form;

import static dev.weft.Coroutines.delay;

import dev.weft.flow.MutableStateFlow;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Stands in for a remote service: each request takes a while, and fails during an outage. */
final class Server {
    static final List<String> TEAMS = List.of("Design", "Dyeing", "Spinning", "Weaving");

    final MutableStateFlow<Boolean> outage = MutableStateFlow.of(false);

    private final Runnable pause;
    private final Map<String, Member> byEmail = new ConcurrentHashMap<>();

    Server(Duration latency) {
        this(() -> delay(latency));
    }

    /** Each request begins with the pause. */
    Server(Runnable pause) {
        this.pause = pause;
        List.of(
                        new Member("Arachne", "arachne@example.com", "Weaving", 40, false),
                        new Member("Ariadne", "ariadne@example.com", "Design", 32, true),
                        new Member("Clotho", "clotho@example.com", "Spinning", 40, false),
                        new Member("Iris", "iris@example.com", "Dyeing", 24, true),
                        new Member("Penelope", "penelope@example.com", "Weaving", 20, true))
                .forEach(member -> byEmail.put(member.email(), member));
    }

    List<Member> members() throws IOException {
        request();
        return byEmail.values().stream()
                .sorted(Comparator.comparing(Member::name, String.CASE_INSENSITIVE_ORDER)
                        .thenComparing(Member::email))
                .toList();
    }

    void add(Member member) throws IOException {
        request();
        if (byEmail.putIfAbsent(member.email(), member) != null) {
            throw new IOException("the address is taken");
        }
    }

    private void request() throws IOException {
        pause.run();
        if (outage.value()) {
            throw new IOException("the server is down");
        }
    }
}
