package dev.weft.library;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.withTimeout;

import dev.weft.CoroutineScope;
import dev.weft.Deferred;
import dev.weft.flow.Flow;
import java.time.Duration;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
class Desk {
    private final CoroutineScope scope;

    Desk(CoroutineScope scope) {
        this.scope = scope;
    }

    @GetMapping("/user")
    String user() {
        return coroutineScope(() -> async(() ->
                        SecurityContextHolder.getContext().getAuthentication().getName())
                .await());
    }

    @GetMapping("/slow")
    String slow() {
        return withTimeout(Duration.ofMillis(1), () -> awaitCancellation());
    }

    @GetMapping("/numbers")
    Flow<Integer> numbers() {
        return Flow.of(1, 2);
    }

    @GetMapping("/number")
    Deferred<Integer> number() {
        return scope.async(() -> 7);
    }
}
