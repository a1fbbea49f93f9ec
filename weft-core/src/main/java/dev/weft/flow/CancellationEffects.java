package dev.weft.flow;

import dev.weft.CancelledError;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileLockInterruptionException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.concurrent.CancellationException;

/** Recognises the errors with which a publisher answers its cancellation, or the interrupt that came with it. */
final class CancellationEffects {
    private CancellationEffects() {}

    /** Libraries wrap what they catch, so the causes count too. */
    static boolean include(Throwable thrown) {
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Throwable cause = thrown; cause != null && seen.add(cause); cause = cause.getCause()) {
            if (isEffect(cause)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isEffect(Throwable cause) {
        return switch (cause) {
            case SocketTimeoutException _ -> false;
            case CancelledError _,
                    CancellationException _,
                    InterruptedException _,
                    InterruptedIOException _,
                    ClosedByInterruptException _,
                    FileLockInterruptionException _ -> true;
            case SocketException _ -> "Closed by interrupt".equals(cause.getMessage());
            case IOException _ ->
                isFromHttpClient(cause) && String.valueOf(cause.getMessage()).contains("cancelled");
            default -> false;
        };
    }

    /** It confirms with a plain {@code IOException}: "subscription cancelled", or "Stream 1 cancelled" on HTTP/2. */
    private static boolean isFromHttpClient(Throwable cause) {
        StackTraceElement[] frames = cause.getStackTrace();
        return frames.length > 0 && "java.net.http".equals(frames[0].getModuleName());
    }
}
