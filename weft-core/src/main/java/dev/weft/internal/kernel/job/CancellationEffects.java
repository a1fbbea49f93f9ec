package dev.weft.internal.kernel.job;

import dev.weft.CancelledError;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileLockInterruptionException;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** Recognises the errors with which a publisher or a future answers its cancellation, or the interrupt that came with it. */
public final class CancellationEffects {
    private CancellationEffects() {}

    /** Libraries wrap what they catch, so the causes count too. */
    public static boolean include(Throwable thrown) {
        return Failure.hasCause(thrown, CancellationEffects::isEffect);
    }

    /** Reports the error of work that was told to stop, unless it is an answer to that or to the closing of its connection. */
    public static void reportUnlessAnswer(@Nullable JobNode job, Throwable thrown) {
        if (!Failure.hasCause(thrown, cause -> isEffect(cause) || isAbortedCall(cause))) {
            Failures.report(job, thrown);
        }
    }

    /** Sockets and HTTP clients have no exception class for this, only words such as "Socket closed" and "Canceled". */
    private static boolean isAbortedCall(Throwable cause) {
        String message = String.valueOf(cause.getMessage()).toLowerCase(Locale.ROOT);
        return cause instanceof ClosedChannelException
                || (cause instanceof SocketException && message.contains("closed"))
                || (cause instanceof IOException && message.contains("cancel"));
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
