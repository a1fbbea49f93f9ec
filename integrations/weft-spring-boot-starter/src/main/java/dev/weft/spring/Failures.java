package dev.weft.spring;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weft.TimedOutException;
import java.util.concurrent.CompletionException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** What both web stacks do with a failure. */
final class Failures {
    private static final Log LOG = LogFactory.getLog(Failures.class);

    private Failures() {}

    /** The exception inside the wrappers, if there is one. */
    static Exception original(Exception thrown) {
        return thrown instanceof CompletionException && thrown.getCause() instanceof Exception cause
                ? original(cause)
                : thrown;
    }

    /** Logs the timeout, whose message names coroutines, and returns a body that says nothing of it. */
    static byte[] reportTimeout(String method, String path, TimedOutException timeout) {
        LOG.warn("504 for " + method + " " + path + ": " + timeout.getMessage());
        LOG.debug("Where it timed out", timeout);
        return "{\"title\":\"Gateway Timeout\",\"status\":504}".getBytes(UTF_8);
    }
}
