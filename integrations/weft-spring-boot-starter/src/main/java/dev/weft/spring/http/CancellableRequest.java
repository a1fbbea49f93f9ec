package dev.weft.spring.http;

import dev.weft.CoroutineContext;
import dev.weft.Coroutines;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Method;
import java.net.URI;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.StreamingHttpOutputMessage;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.util.ReflectionUtils;

/** A request that cancellation ends on any thread, and whose connection it closes. */
sealed class CancellableRequest implements ClientHttpRequest {
    /** What {@code HttpURLConnection} says, in place of the socket's own words, when an interrupt cuts a body short. */
    private static final Set<String> CUT_UPLOAD =
            Set.of("Error writing request body to server", "Error writing to server", "insufficient data written");

    private final ClientHttpRequest request;
    private final HttpLibrary library;

    /** Set if a helper sends the request. */
    @Nullable
    HelperCall sending;

    private CancellableRequest(ClientHttpRequest request, HttpLibrary library) {
        this.request = request;
        this.library = library;
    }

    static ClientHttpRequest of(ClientHttpRequest request, HttpLibrary library) {
        return request instanceof StreamingHttpOutputMessage streaming
                ? new Streaming(request, streaming, library)
                : new CancellableRequest(request, library);
    }

    @Override
    public ClientHttpResponse execute() throws IOException {
        try {
            return new CancellableResponse(
                    library.sendsOnThroughInterrupt() ? executeInHelper() : request.execute(), library, this::hangUp);
        } catch (IOException failure) {
            if (Coroutines.isActive()) {
                throw failure;
            }
            hangUp();
            throw Thread.currentThread().isInterrupted() && tellsOfCutUpload(failure)
                    ? HelperCall.interruption(null)
                    : failure;
        }
    }

    private static boolean tellsOfCutUpload(@Nullable Throwable failure) {
        return failure != null
                && (CUT_UPLOAD.contains(String.valueOf(failure.getMessage()))
                        || tellsOfCutUpload(failure.getCause())
                        || Stream.of(failure.getSuppressed()).anyMatch(CancellableRequest::tellsOfCutUpload));
    }

    private ClientHttpResponse executeInHelper() throws IOException {
        if (Thread.currentThread().isInterrupted()) {
            throw HelperCall.interruption(null);
        }
        var call = new HelperCall(CoroutineContext.empty(), () -> {});
        sending = call;
        return call.run(() -> {
            ClientHttpResponse response = request.execute();
            try {
                response.getStatusCode(); // after a request with a body, HttpURLConnection waits only here
                return response;
            } catch (IOException | RuntimeException failure) {
                response.close();
                throw failure;
            }
        });
    }

    /**
     * Jetty keeps a silent server's connection until the request is aborted, and Spring has no getter for that. Without
     * the field, Jetty's idle timeout frees the connection.
     */
    private void hangUp() {
        if (library != HttpLibrary.JETTY) {
            return;
        }
        var fields = new DirectFieldAccessor(request);
        if (fields.isReadableProperty("request")
                && fields.getPropertyValue("request") instanceof Object jetty
                && ReflectionUtils.findMethod(jetty.getClass(), "abort", Throwable.class) instanceof Method abort) {
            ReflectionUtils.invokeMethod(abort, jetty, new IOException("The caller was cancelled"));
        }
    }

    @Override
    public OutputStream getBody() throws IOException {
        return request.getBody();
    }

    @Override
    public HttpMethod getMethod() {
        return request.getMethod();
    }

    @Override
    public URI getURI() {
        return request.getURI();
    }

    @Override
    public Map<String, Object> getAttributes() {
        return request.getAttributes();
    }

    @Override
    public HttpHeaders getHeaders() {
        return request.getHeaders();
    }

    /** The application's code writes the body, so that stays on the caller's thread, and only the writes leave it. */
    private static final class Streaming extends CancellableRequest implements StreamingHttpOutputMessage {
        private final StreamingHttpOutputMessage message;

        Streaming(ClientHttpRequest request, StreamingHttpOutputMessage message, HttpLibrary library) {
            super(request, library);
            this.message = message;
        }

        @Override
        public void setBody(Body body) {
            message.setBody(new Body() {
                @Override
                public void writeTo(OutputStream socket) throws IOException {
                    if (sending == null) {
                        body.writeTo(socket);
                        return;
                    }
                    sending.onCallersThread(() -> {
                        var out = new HelperOutputStream(socket);
                        body.writeTo(out);
                        out.finish();
                    });
                }

                @Override
                public boolean repeatable() {
                    return body.repeatable();
                }
            });
        }
    }
}
