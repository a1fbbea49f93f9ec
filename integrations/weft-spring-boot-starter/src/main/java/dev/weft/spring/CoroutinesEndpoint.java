package dev.weft.spring;

import dev.weft.CoroutineDump;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.util.MimeType;

/** The dump of all coroutines: as text, and under {@code /json} and {@code /html} in those forms. */
@Endpoint(id = "coroutines")
final class CoroutinesEndpoint {
    private static final String TEXT = "text/plain;charset=UTF-8";

    @ReadOperation(produces = TEXT)
    String dump() {
        return CoroutineDump.all().toString();
    }

    @ReadOperation(produces = "*/*")
    WebEndpointResponse<String> dumpAs(@Selector String form) {
        return switch (form) {
            case "json" ->
                new WebEndpointResponse<>(CoroutineDump.all().toJson(), MimeType.valueOf("application/json"));
            case "html" ->
                new WebEndpointResponse<>(CoroutineDump.all().toHtml(), MimeType.valueOf("text/html;charset=UTF-8"));
            default ->
                new WebEndpointResponse<>(
                        "The dump has no such form. Ask for json or html.",
                        WebEndpointResponse.STATUS_NOT_FOUND,
                        MimeType.valueOf(TEXT));
        };
    }
}
