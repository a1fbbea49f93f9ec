package dev.weft.spring.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weft.OutcomeUnknownException;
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

    /** Whether a 504 is true for it. That says that the work was given up, which an unknown outcome does not. */
    static boolean isPlainTimeout(Throwable thrown) {
        return thrown instanceof TimedOutException && !OutcomeUnknownException.isIn(thrown);
    }

    /** Logs the timeout, whose message names coroutines, and returns a body that says nothing of it. */
    static byte[] reportTimeout(String method, String path, Throwable timeout) {
        LOG.warn("504 for " + method + " " + path + ": " + timeout.getMessage());
        LOG.debug("Where it timed out", timeout);
        return "{\"title\":\"Gateway Timeout\",\"status\":504}".getBytes(UTF_8);
    }
}
