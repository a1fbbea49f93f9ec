package dev.weft.internal.kernel.scope;

import dev.weft.Action;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.util.Arguments;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A coroutine with no result. */
public final class LaunchedCoroutine extends Coroutine {
    private @Nullable Action<?> body;

    private LaunchedCoroutine(@Nullable JobNode parent, Context context, int traits, Action<?> body) {
        super(parent, context, traits);
        this.body = Arguments.notNull(body, "body");
    }

    public static Job launch(@Nullable JobNode parent, Context context, Start start, Action<?> body) {
        var coroutine = new LaunchedCoroutine(parent, context, traits(start), body);
        coroutine.begin(start);
        return coroutine;
    }

    public static Job launchDaemon(@Nullable JobNode parent, Context context, Action<?> body) {
        var coroutine = new LaunchedCoroutine(parent, context, STARTED | DAEMON, body);
        coroutine.begin(Start.DEFAULT);
        return coroutine;
    }

    @Override
    @Nullable
    Object callBody() throws Exception {
        Action<?> running = Objects.requireNonNull(body);
        body = null; // what it has captured may go as soon as its code is done with it
        running.run();
        return null;
    }

    @Override
    protected void dropBody() {
        super.dropBody();
        body = null;
    }

    @Override
    protected boolean reportsFailure() {
        return true;
    }
}
