package dev.weft.internal.kernel.job;

import dev.weft.CoroutineName;
import dev.weft.internal.util.Stacks;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Debug mode. The kernel tests {@link #ENABLED} before each call, and the JIT drops both while it is off. */
public final class Debug {
    public static final boolean ENABLED = Boolean.getBoolean("weft.debug");

    /** The coroutines that have not ended, each with the stack that launched it. */
    private static final Map<JobNode, List<StackTraceElement>> LIVE = new ConcurrentHashMap<>();

    private static final Object MARKING = new Object();

    private Debug() {}

    public static void onLaunch(JobNode coroutine) {
        LIVE.put(coroutine, Stacks.tidy(Arrays.asList(new Throwable().getStackTrace())));
        coroutine.invokeOnCompletion(_ -> LIVE.remove(coroutine));
    }

    /** What its thread's name ends in while it runs. */
    public static String threadSuffix(JobNode job) {
        JobNode coroutine = coroutineOf(job);
        CoroutineName name = job.context().name();
        return " @" + (name != null ? name.name() : coroutine.kind()) + "#" + coroutine.id();
    }

    /** The job itself or, for a scope function, the coroutine that called it. */
    private static JobNode coroutineOf(JobNode job) {
        JobNode owner = job;
        while (owner.is(JobNode.SCOPED) && owner.parent() instanceof JobNode caller) {
            owner = caller;
        }
        return owner;
    }

    /** Notes on a failure where its coroutine was launched, unless it came from another coroutine that did so. */
    static void markLaunchSite(JobNode origin, Throwable failure) {
        if (isMarked(failure)) {
            return;
        }
        JobNode coroutine = coroutineOf(origin);
        List<StackTraceElement> site = LIVE.getOrDefault(coroutine, List.of());
        synchronized (MARKING) {
            if (!site.isEmpty() && !isMarked(failure)) {
                failure.addSuppressed(new LaunchSite(coroutine, site));
            }
        }
    }

    private static boolean isMarked(Throwable failure) {
        return Arrays.stream(failure.getSuppressed()).anyMatch(LaunchSite.class::isInstance);
    }

    /** Not a failure: its stack trace is that of a call to {@code launch} or {@code async}. */
    private static final class LaunchSite extends RuntimeException {
        private static final long serialVersionUID = 1L;

        LaunchSite(JobNode coroutine, List<StackTraceElement> site) {
            super(coroutine.label() + " was launched here");
            setStackTrace(site.toArray(StackTraceElement[]::new));
        }
    }
}
