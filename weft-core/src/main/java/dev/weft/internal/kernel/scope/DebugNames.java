package dev.weft.internal.kernel.scope;

import dev.weft.CoroutineContext;
import dev.weft.CoroutineName;
import dev.weft.ThreadContextElement;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.Debug;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.runner.ThreadState;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** In {@link Debug} mode, names each thread after the job that it runs. */
final class DebugNames {
    private DebugNames() {}

    /** As {@link ThreadState#call}, with the thread named after the job. */
    static <T extends @Nullable Object> T call(CoroutineRunner runner, Context outer, JobNode job, Callable<T> body)
            throws Exception {
        Callable<T> inContext = () -> ThreadState.call(runner, outer, job.context(), body);
        JobNode caller = job instanceof Scope ? job.parent() : null;
        if (caller != null
                && Objects.equals(outer.get(CoroutineName.KEY), job.context().get(CoroutineName.KEY))) {
            return inContext.call();
        }
        var name = new ThreadName(Debug.threadSuffix(job), caller == null ? "" : Debug.threadSuffix(caller));
        return ThreadState.call(runner, Context.EMPTY, Context.of(name), inContext);
    }

    /** Being an element, the name comes off a bound thread whenever its coroutine does. */
    private record ThreadName(String suffix, String replaced) implements ThreadContextElement<String> {
        private static final CoroutineContext.Key<ThreadName> KEY = new CoroutineContext.Key<>("ThreadName");

        @Override
        public CoroutineContext.Key<?> key() {
            return KEY;
        }

        @Override
        public String updateThreadContext() {
            String previous = Thread.currentThread().getName();
            int kept = previous.length() - (previous.endsWith(replaced) ? replaced.length() : 0);
            Thread.currentThread().setName(previous.substring(0, kept) + suffix);
            return previous;
        }

        @Override
        public void restoreThreadContext(String previous) {
            Thread.currentThread().setName(previous);
        }
    }
}
