package dev.weft.internal.kernel.scope;

import dev.weft.Deferred;
import dev.weft.Start;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.Join;
import dev.weft.internal.util.Arguments;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A coroutine with a result.
 *
 * @param <T> the result
 */
public final class AsyncCoroutine<T extends @Nullable Object> extends Coroutine implements Deferred<T> {
    private @Nullable Callable<T> body;

    private AsyncCoroutine(@Nullable JobNode parent, Context context, Start start, Callable<T> body) {
        super(parent, context, traits(start));
        this.body = Arguments.notNull(body, "body");
    }

    public static <T extends @Nullable Object> Deferred<T> async(
            @Nullable JobNode parent, Context context, Start start, Callable<T> body) {
        var coroutine = new AsyncCoroutine<T>(parent, context, start, body);
        coroutine.begin(start);
        return coroutine;
    }

    @Override
    @Nullable
    Object callBody() throws Exception {
        Callable<T> running = Objects.requireNonNull(body);
        body = null; // what it has captured may go as soon as its code is done with it
        return running.call();
    }

    @Override
    protected void dropBody() {
        super.dropBody();
        body = null;
    }

    @Override
    public T await() {
        return Join.<T>awaitResult(this);
    }

    @Override
    public CompletableFuture<T> asCompletableFuture() {
        return JobFuture.<T>of(this);
    }
}
