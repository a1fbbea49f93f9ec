package dev.weft.spring.http;

import dev.weft.Coroutines;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.client.ClientHttpResponse;

/** A response whose body is a {@link CancellableBody}. */
final class CancellableResponse implements ClientHttpResponse {
    private final ClientHttpResponse response;
    private final HttpLibrary library;
    private final Runnable hangUp;
    private @Nullable CancellableBody body;

    CancellableResponse(ClientHttpResponse response, HttpLibrary library, Runnable hangUp) {
        this.response = response;
        this.library = library;
        this.hangUp = hangUp;
    }

    /** A buffering factory reads the whole body here, and gives a new stream over it each time. */
    @Override
    public InputStream getBody() throws IOException {
        if (body != null) {
            return body;
        }
        InputStream stream = library.sendsOnThroughInterrupt()
                ? HelperCall.plain(() -> {}).run(response::getBody)
                : response.getBody();
        if (stream instanceof ByteArrayInputStream) {
            return stream;
        }
        body = new CancellableBody(stream, library, hangUp);
        return body;
    }

    @Override
    public void close() {
        try {
            if (!Coroutines.isInCoroutine()) {
                response.close();
            } else if (openBody() instanceof CancellableBody open) {
                open.release(response::close);
            } else {
                new CancellableBody(InputStream.nullInputStream(), library, hangUp).release(response::close);
            }
        } catch (IOException _) {
            // No response reports a failure to close.
        }
    }

    /** The libraries that read in the background stop only when their stream is closed. */
    private @Nullable InputStream openBody() {
        try {
            return library == HttpLibrary.SOCKETS ? body : getBody();
        } catch (IOException _) {
            return null;
        }
    }

    @Override
    public HttpStatusCode getStatusCode() throws IOException {
        return response.getStatusCode();
    }

    @Override
    public String getStatusText() throws IOException {
        return response.getStatusText();
    }

    @Override
    public HttpHeaders getHeaders() {
        return response.getHeaders();
    }
}
