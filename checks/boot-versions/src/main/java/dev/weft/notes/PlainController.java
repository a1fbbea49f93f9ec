package dev.weft.notes;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.withTimeout;

import dev.weft.CoroutineScope;
import dev.weft.Deferred;
import dev.weft.flow.Flow;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** The requests that a test slice can serve too. */
@RestController
public class PlainController {
    private final CoroutineScope scope;
    private final HttpServletRequest request;

    PlainController(CoroutineScope scope, HttpServletRequest request) {
        this.scope = scope;
        this.request = request;
    }

    @GetMapping("/slow")
    void slow() {
        withTimeout(Duration.ofMillis(1), () -> delay(Duration.ofHours(1)));
    }

    @GetMapping("/numbers")
    Flow<Integer> numbers() {
        return Flow.of(1, 2);
    }

    @GetMapping(path = "/events", produces = MediaType.TEXT_EVENT_STREAM_VALUE)
    Flow<String> events() {
        return Flow.of("one", "two");
    }

    @GetMapping("/number")
    Deferred<Integer> number() {
        return scope.async(() -> 7);
    }

    @GetMapping("/child")
    String child() {
        return coroutineScope(() -> async(() -> request.getRequestURI() + " in " + LocaleContextHolder.getLocale())
                .await());
    }
}
