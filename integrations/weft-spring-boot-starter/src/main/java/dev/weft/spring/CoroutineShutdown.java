package dev.weft.spring;

import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.withTimeout;

import dev.weft.CoroutineDump;
import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.TimedOutException;
import dev.weft.spring.support.ResponseJobs;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;

/** Ends the application's coroutines after the web server has stopped, and before any bean is destroyed. */
final class CoroutineShutdown implements SmartLifecycle, DisposableBean {
    private static final Log LOG = LogFactory.getLog(CoroutineShutdown.class);

    /** Higher phases stop first. The web server's two are 1024 and 2048 below the default; executors' are far lower. */
    private static final int PHASE = DEFAULT_PHASE - 4096;

    private final ConfigurableApplicationContext application;
    private final ResponseJobs responses;
    private final Duration grace;
    private final Duration cleanup;
    private final AtomicBoolean ended = new AtomicBoolean();
    private volatile @Nullable CoroutineScope scope;

    CoroutineShutdown(
            ConfigurableApplicationContext application, ResponseJobs responses, Duration grace, Duration cleanup) {
        this.application = application;
        this.responses = responses;
        this.grace = grace;
        this.cleanup = cleanup;
    }

    void include(CoroutineScope scope) {
        this.scope = scope;
    }

    @Override
    public int getPhase() {
        return PHASE;
    }

    @Override
    public boolean isRunning() {
        return !ended.get();
    }

    @Override
    public void start() {}

    /** A scope cannot start again, so it runs on in an application that is only paused or stopped. */
    @Override
    public void stop() {
        if (application.isClosed()) {
            end(grace);
        }
    }

    /** An application that fails to start is destroyed without being stopped. */
    @Override
    public void destroy() {
        end(Duration.ZERO);
    }

    private void end(Duration graceOfScope) {
        if (ended.compareAndSet(false, true)) {
            endResponses();
            CoroutineScope own = scope;
            if (own != null && !own.shutdown(graceOfScope, cleanup)) {
                warnOf(CoroutineDump.of(own));
            }
        }
    }

    /** They have had the web server's grace, and now have no client. */
    private void endResponses() {
        Job[] jobs = responses.running().toArray(Job[]::new);
        if (jobs.length == 0) {
            return;
        }
        for (Job job : jobs) {
            job.cancelBecause("The application is shutting down");
        }
        try {
            nonCancellable(() -> withTimeout(cleanup, () -> Coroutines.joinAll(jobs)));
        } catch (TimedOutException _) {
            warnOf(CoroutineDump.of(jobs));
        }
    }

    private void warnOf(CoroutineDump survivors) {
        LOG.warn("Shutting down with coroutines that have not ended " + cleanup.toMillis()
                + " ms after their cancellation (weft.shutdown.cleanup):\n" + survivors);
    }
}
