package dev.weft;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.annotation.CheckReturnValue;
import dev.weft.annotation.Waits;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.Environment;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CallbackWait;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.scope.AsyncCoroutine;
import dev.weft.internal.kernel.scope.Closer;
import dev.weft.internal.kernel.scope.JobScope;
import dev.weft.internal.kernel.scope.LaunchedCoroutine;
import dev.weft.internal.kernel.scope.ProcessScope;
import dev.weft.internal.kernel.scope.Scopes;
import dev.weft.internal.util.Arguments;
import dev.weft.internal.waits.Composing;
import dev.weft.internal.waits.Delay;
import dev.weft.internal.waits.Futures;
import dev.weft.internal.waits.RetryPolicy;
import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Starts coroutines, scopes them and waits in them. Import these methods statically.
 *
 * <h2>Scope functions</h2>
 *
 * {@code runBlocking}, {@code coroutineScope}, {@code supervisorScope}, {@code withContext}, {@code nonCancellable},
 * {@code uninterrupted}, {@code onCancel} and {@code withTimeout} run a body and return only when every coroutine launched in it has ended. Any thread may call
 * them. The body's own exception passes through as it is. A child's failure cancels the body and the other children
 * and is thrown too, wrapped in a {@link java.util.concurrent.CompletionException} if it is checked. The first failure
 * wins, and later ones are attached to it as suppressed.
 *
 * <h2>Waits</h2>
 *
 * In a cancelled coroutine every wait throws {@link CancelledError}, even one that would not have had to wait. Outside
 * a coroutine a wait blocks the thread, and an interrupt ends it with a
 * {@link java.util.concurrent.CancellationException}, the interrupt flag still set.
 */
public final class Coroutines {
    private Coroutines() {}

    /**
     * Runs the body on the calling thread, and its children one at a time in turn with it. So children that block do
     * not overlap: for those, use {@link #coroutineScope(Task)}, which this also is inside a coroutine.
     * An interrupt cancels the body, and the call ends after all cleanup has.
     */
    @Waits
    public static <T extends @Nullable Object, X extends Exception> T runBlocking(Task<T, X> body) throws X {
        return runBlocking(Context.EMPTY, body);
    }

    /** As {@link #runBlocking(Task)}, with no result. */
    @Waits
    public static <X extends Exception> void runBlocking(Action<X> body) throws X {
        runBlocking(asTask(body));
    }

    /** As {@link #runBlocking(Task)}, with more context. A dispatcher in it replaces the serial one. */
    @Waits
    public static <T extends @Nullable Object, X extends Exception> T runBlocking(
            CoroutineContext context, Task<T, X> body) throws X {
        notNull(context, "context");
        return withContext(
                CoroutineRunner.current() != null
                        ? context
                        : Dispatchers.serial("runBlocking").plus(context),
                body);
    }

    /** As {@link #runBlocking(CoroutineContext, Task)}, with no result. */
    @Waits
    public static <X extends Exception> void runBlocking(CoroutineContext context, Action<X> body) throws X {
        runBlocking(context, asTask(body));
    }

    /** Runs the body and waits for its children. Outside a coroutine, they run on {@link Dispatchers#DEFAULT}. */
    @Waits
    public static <T extends @Nullable Object, X extends Exception> T coroutineScope(Task<T, X> body) throws X {
        return withContext(Context.EMPTY, body);
    }

    /** As {@link #coroutineScope(Task)}, with no result. */
    @Waits
    public static <X extends Exception> void coroutineScope(Action<X> body) throws X {
        coroutineScope(asTask(body));
    }

    /**
     * As {@link #coroutineScope(Task)}, but a child fails alone. The failure of a launched child goes to the
     * {@link CoroutineExceptionHandler}, and that of an {@code async} child to whoever awaits it.
     */
    @Waits
    public static <T extends @Nullable Object, X extends Exception> T supervisorScope(Task<T, X> body) throws X {
        return Scopes.supervise(notNull(body, "body"));
    }

    /** As {@link #supervisorScope(Task)}, with no result. */
    @Waits
    public static <X extends Exception> void supervisorScope(Action<X> body) throws X {
        supervisorScope(asTask(body));
    }

    /**
     * As {@link #coroutineScope(Task)}, with more context, such as another dispatcher. If the caller is cancelled
     * meanwhile, the result is dropped and this throws. But a {@link #withTimeout(Duration, Task) timeout} around this
     * call lets the result through, if nothing was cut short.
     */
    @Waits
    public static <T extends @Nullable Object, X extends Exception> T withContext(
            CoroutineContext context, Task<T, X> body) throws X {
        return Scopes.withContext(notNull(context, "context"), notNull(body, "body"));
    }

    /** As {@link #withContext(CoroutineContext, Task)}, with no result. */
    @Waits
    public static <X extends Exception> void withContext(CoroutineContext context, Action<X> body) throws X {
        withContext(context, asTask(body));
    }

    /**
     * Runs the body to its end even if the caller is cancelled: its waits work and it is not interrupted. This is for
     * cleanup that has to wait. A {@code withTimeout} inside it still works.
     */
    public static <T extends @Nullable Object, X extends Exception> T nonCancellable(Task<T, X> body) throws X {
        return Scopes.shield(notNull(body, "body"));
    }

    /** As {@link #nonCancellable(Task)}, with no result. */
    public static <X extends Exception> void nonCancellable(Action<X> body) throws X {
        nonCancellable(asTask(body));
    }

    /**
     * As {@link #coroutineScope(Task)}, but cancellation sends no interrupt, to the body or to its children. It still
     * ends their waits, and {@link #ensureActive} still throws. This is for calls that an interrupt would harm, such as
     * those on a {@code FileChannel} that others use too. If no wait threw and no child was cancelled, even a
     * cancelled caller gets the result.
     */
    @Waits
    public static <T extends @Nullable Object, X extends Exception> T uninterrupted(Task<T, X> body) throws X {
        return Scopes.uninterrupted(notNull(body, "body"));
    }

    /** As {@link #uninterrupted(Task)}, with no result. */
    @Waits
    public static <X extends Exception> void uninterrupted(Action<X> body) throws X {
        uninterrupted(asTask(body));
    }

    /**
     * As {@link #coroutineScope(Task)}, for a call that has its own way to abort. Cancellation does not interrupt the
     * body, but runs the hook. This works on any thread.
     *
     * {@snippet :
     * int next = onCancel(socket::close, () -> in.read());
     * }
     *
     * <p>The hook runs once if the cancellation comes before the body ends, on another thread, and may block. It has
     * ended, or will never run, when this returns. Once it is set off, the body's result is dropped, and any exception
     * from the body counts as cancellation. What the hook throws goes to the {@link CoroutineExceptionHandler}.
     */
    @Waits
    public static <T extends @Nullable Object, X extends Exception> T onCancel(Action<?> hook, Task<T, X> body)
            throws X {
        return Scopes.onCancel(notNull(hook, "hook"), notNull(body, "body"));
    }

    /** As {@link #onCancel(Action, Task)}, with no result. */
    @Waits
    public static <X extends Exception> void onCancel(Action<?> hook, Action<X> body) throws X {
        onCancel(hook, asTask(body));
    }

    /**
     * As {@link #coroutineScope(Task)}, but cancels the body and its children when the time is up. If no time is given,
     * the body does not run.
     *
     * <p>It returns the body's result unless something in the body was cut short: a wait threw, a child coroutine was
     * cancelled, or a blocking call met the interrupt. A result that it refuses is closed, if it is {@link
     * AutoCloseable}. To tell which it was, it holds the interrupt back from a body that computes, for up to 300 ms.
     *
     * @throws TimedOutException if the time ran out. I/O and SQL failures of the jobs that it interrupted, and the last
     *     failure of a {@code retry}, are attached as suppressed. Any other failure during the cleanup is thrown in its
     *     place.
     */
    @Waits
    public static <T extends @Nullable Object, X extends Exception> T withTimeout(Duration timeout, Task<T, X> body)
            throws X {
        return Scopes.withTimeout(notNull(timeout, "timeout"), notNull(body, "body"));
    }

    /** As {@link #withTimeout(Duration, Task)}, with no result. */
    @Waits
    public static <X extends Exception> void withTimeout(Duration timeout, Action<X> body) throws X {
        withTimeout(timeout, asTask(body));
    }

    /**
     * As {@link #withTimeout(Duration, Task)}, but returns {@code null} if this timeout, and no other, expires. I/O and
     * SQL failures of the jobs that it interrupted go to the {@link CoroutineExceptionHandler}.
     */
    @Waits
    public static <T extends @Nullable Object, X extends Exception> @Nullable T withTimeoutOrNull(
            Duration timeout, Task<T, X> body) throws X {
        return Scopes.withTimeoutOrNull(notNull(timeout, "timeout"), notNull(body, "body"));
    }

    /**
     * Starts the process, and runs the body as {@link #coroutineScope(Task)} does. No process outlives the call: on
     * cancellation, or else when the body and its children have ended, the process and its descendants are asked to
     * end, and two seconds later they are killed. That also ends a read of their pipes, which no interrupt does.
     *
     * {@snippet :
     * String log = withProcess(new ProcessBuilder("git", "log"), git -> git.inputReader().readAllAsString());
     * }
     *
     * <p>If a cancellation ends a process, the body's result is dropped, and its exception counts as cancellation. So a
     * timeout never passes half the output for all of it. The exit status is the body's to check.
     *
     * <p>The process gets one more environment variable, {@code WEFT_PROCESS_} and a number. On Linux that finds the
     * descendants whose parent has ended. On other systems those are out of reach.
     *
     * @throws IOException if the process cannot be started
     */
    @Waits
    @SuppressWarnings("overloads")
    public static <T extends @Nullable Object, X extends Exception> T withProcess(
            ProcessBuilder builder, ProcessTask<T, X> body) throws IOException, X {
        return ProcessScope.<T, X>run(notNull(builder, "builder"), notNull(body, "body")::apply);
    }

    /** As {@link #withProcess(ProcessBuilder, ProcessTask)}, for a block in braces with no result. */
    @Waits
    @SuppressWarnings("overloads")
    public static <X extends Exception> void withProcess(ProcessBuilder builder, ThrowingConsumer<Process, X> body)
            throws IOException, X {
        notNull(body, "body");
        ProcessScope.<Boolean, X>run(notNull(builder, "builder"), process -> {
            body.accept(process);
            return true;
        });
    }

    /**
     * Has the innermost enclosing coroutine or scope function close the resource, after its body, its children and its
     * daemons have ended. A try-with-resources block would close it while children still use it.
     *
     * <p>Resources are closed last first, each by a coroutine in the scope's context that cannot be cancelled. A failure
     * to close fails the scope; if that has failed already, it is attached as suppressed.
     *
     * @return the resource
     * @throws IllegalStateException if there is no such scope. The resource has been closed then.
     */
    public static <R extends AutoCloseable> R closeWithScope(R resource) {
        Closer.register(notNull(resource, "resource"));
        return resource;
    }

    /**
     * Runs the body, and again after each failure that the policy allows. Each attempt is a scope of its own, so a
     * child's failure fails only that attempt, and nothing of one attempt runs during the next. The last failure is
     * thrown as {@link #coroutineScope(Task)} would throw it.
     *
     * {@snippet :
     * String page = retry(Retry.times(2), () -> withTimeout(ofSeconds(1), () -> fetch(url)));
     * }
     *
     * <p>Cancellation ends an attempt or a pause, and nothing is tried after it. A body that returned keeps its result,
     * as under a {@link #withTimeout(Duration, Task) timeout}. A timeout that ends the retrying carries the last failure.
     */
    @Waits
    public static <T extends @Nullable Object, X extends Exception> T retry(Retry policy, Task<T, X> body) throws X {
        return RetryPolicy.of(policy).run(notNull(body, "body"));
    }

    /** As {@link #retry(Retry, Task)}, with no result. */
    @Waits
    public static <X extends Exception> void retry(Retry policy, Action<X> body) throws X {
        retry(policy, asTask(body));
    }

    /**
     * The time until the earliest timeout that can cancel the caller, those around its ancestors included; zero once
     * that is up. Empty if there is none, as inside {@link #nonCancellable(Task)}.
     */
    public static Optional<Duration> timeLeft() {
        return Scopes.timeLeft();
    }

    /**
     * The clock that the caller's {@link #delay(Duration) delays} follow. Inside {@code runTest} that is the test's
     * virtual clock, and anywhere else {@link InstantSource#system()}. Any thread may read it.
     */
    public static InstantSource currentClock() {
        return Environment.current().instantSource();
    }

    /**
     * Starts a coroutine as a child of the innermost enclosing coroutine or scope function. What the caller did before
     * happens-before the body.
     *
     * @throws IllegalStateException if there is no such scope
     */
    public static Job launch(Action<?> body) {
        return launch(Context.EMPTY, Start.DEFAULT, body);
    }

    /** As {@link #launch(Action)}, with more context. */
    public static Job launch(CoroutineContext context, Action<?> body) {
        return launch(context, Start.DEFAULT, body);
    }

    /** As {@link #launch(Action)}, with a start mode. */
    public static Job launch(Start start, Action<?> body) {
        return launch(Context.EMPTY, start, body);
    }

    /** As {@link #launch(Action)}, with more context and a start mode. */
    public static Job launch(CoroutineContext context, Start start, Action<?> body) {
        JobNode parent = CoroutineRunner.requireScope("launch");
        return LaunchedCoroutine.launch(parent, parent.context().plus(context), start, body);
    }

    /**
     * As {@link #launch(Action)}, for a child that does not keep its scope open, such as a heartbeat. When only daemons
     * are left, the scope cancels them and waits for their cleanup. A daemon's failure is that of any other child.
     */
    public static Job launchDaemon(Action<?> body) {
        return launchDaemon(Context.EMPTY, body);
    }

    /** As {@link #launchDaemon(Action)}, with more context. */
    public static Job launchDaemon(CoroutineContext context, Action<?> body) {
        JobNode parent = CoroutineRunner.requireScope("launchDaemon");
        return LaunchedCoroutine.launchDaemon(parent, parent.context().plus(context), body);
    }

    /**
     * As {@link #launch(Action)}, for a coroutine with a result. Its failure cancels the scope whether or not anyone
     * awaits it, unless the scope supervises.
     */
    @CheckReturnValue
    public static <T extends @Nullable Object> Deferred<T> async(Callable<T> body) {
        return async(Context.EMPTY, Start.DEFAULT, body);
    }

    /** As {@link #async(Callable)}, with more context. */
    @CheckReturnValue
    public static <T extends @Nullable Object> Deferred<T> async(CoroutineContext context, Callable<T> body) {
        return async(context, Start.DEFAULT, body);
    }

    /** As {@link #async(Callable)}, with a start mode. */
    @CheckReturnValue
    public static <T extends @Nullable Object> Deferred<T> async(Start start, Callable<T> body) {
        return async(Context.EMPTY, start, body);
    }

    /** As {@link #async(Callable)}, with more context and a start mode. */
    @CheckReturnValue
    public static <T extends @Nullable Object> Deferred<T> async(
            CoroutineContext context, Start start, Callable<T> body) {
        JobNode parent = CoroutineRunner.requireScope("async");
        return AsyncCoroutine.async(parent, parent.context().plus(context), start, body);
    }

    /**
     * Runs a coroutine behind a future, for callers that know nothing of coroutines. It may be called from any thread.
     * The coroutine has no parent: it runs in the {@linkplain CoroutineScope#global global scope}, on
     * {@link Dispatchers#DEFAULT}. {@link CoroutineScope#future(Callable)} gives it one.
     *
     * <p>The future ends when the coroutine and its children have. Cancelling or completing the future cancels the
     * coroutine, and a failure after that goes to the {@link CoroutineExceptionHandler}.
     */
    public static <T extends @Nullable Object> CompletableFuture<T> future(Callable<T> body) {
        return future(Context.EMPTY, body);
    }

    /** As {@link #future(Callable)}, with the given context. */
    public static <T extends @Nullable Object> CompletableFuture<T> future(CoroutineContext context, Callable<T> body) {
        return CoroutineScope.global().future(context, body);
    }

    /**
     * Waits for all the results and returns them in the order given. As soon as one job fails, this throws as its
     * {@link Deferred#await} would; it cancels nothing itself.
     */
    @Waits
    public static <T extends @Nullable Object> List<T> awaitAll(Collection<? extends Deferred<? extends T>> deferreds) {
        return Composing.awaitAll(Arguments.copyOf(deferreds, "deferreds"));
    }

    /** As {@link #awaitAll(Collection)}. */
    @Waits
    @SafeVarargs
    @SuppressWarnings("varargs")
    public static <T extends @Nullable Object> List<T> awaitAll(Deferred<? extends T>... deferreds) {
        return awaitAll(Arrays.asList(notNull(deferreds, "deferreds")));
    }

    /** {@linkplain Job#join Joins} each job in turn. */
    @Waits
    public static void joinAll(Collection<? extends Job> jobs) {
        List<Job> all = Arguments.copyOf(jobs, "jobs");
        ensureActive();
        all.forEach(Job::join);
    }

    /** As {@link #joinAll(Collection)}. */
    @Waits
    public static void joinAll(Job... jobs) {
        joinAll(Arrays.asList(notNull(jobs, "jobs")));
    }

    /**
     * Runs the contenders concurrently, and returns the first result once the others have been cancelled and have
     * ended. A contender that fails just drops out. If all do, the first failure is thrown with the others suppressed.
     * A failure while a loser is being cancelled goes to the {@link CoroutineExceptionHandler}.
     *
     * @throws IllegalArgumentException if there is no contender
     */
    @Waits
    public static <T extends @Nullable Object> T race(Collection<? extends Callable<? extends T>> contenders) {
        return Composing.race(Arguments.copyOf(contenders, "contenders"));
    }

    /** As {@link #race(Collection)}. */
    @Waits
    @SafeVarargs
    @SuppressWarnings("varargs")
    public static <T extends @Nullable Object> T race(Callable<? extends T>... contenders) {
        return race(Arrays.asList(notNull(contenders, "contenders")));
    }

    /**
     * As {@link #race(Collection)} between attempts at one call, which begin one by one: the next when {@code after} has
     * passed since the last began, or at once when one fails. Several may take effect, so the call must be safe to
     * repeat. The result of an attempt that comes second is dropped.
     *
     * @param attempts how many at most, the first included
     * @throws IllegalArgumentException if {@code after} is negative, or {@code attempts} is less than 1
     */
    @Waits
    public static <T extends @Nullable Object> T hedge(Duration after, int attempts, Callable<T> attempt) {
        return Composing.<T>hedge(
                Arguments.nonNegativeNanos(after, "after"),
                Arguments.atLeast(1, attempts, "attempts"),
                notNull(attempt, "attempt"));
    }

    /**
     * Waits for the stage, and returns or throws as {@link Deferred#await} does. If the caller is cancelled, so is the
     * stage; await a {@link java.util.concurrent.CompletableFuture#copy copy} of a future that others need too.
     */
    @Waits
    public static <T extends @Nullable Object> T await(CompletionStage<T> stage) {
        return Futures.await(notNull(stage, "stage"));
    }

    /**
     * Turns a callback into a wait: runs the block, which hands the continuation to the callback, and waits until that
     * resumes it. If the coroutine is cancelled before it goes on, this throws, even if a value has arrived.
     *
     * {@snippet :
     * String reply = suspendCancellable(continuation -> {
     *     var call = client.send(request, continuation::resume, continuation::resumeWithException);
     *     continuation.invokeOnCancellation(call::abort);
     * });
     * }
     */
    @Waits
    public static <T extends @Nullable Object, X extends Exception> T suspendCancellable(
            ThrowingConsumer<CancellableContinuation<T>, X> block) throws X {
        return CallbackWait.suspend(notNull(block, "block"));
    }

    /** Gives up the turn, and waits for at least this long. With zero or less it only checks for cancellation. */
    @Waits
    public static void delay(Duration duration) {
        Delay.sleep(Arguments.nanos(duration, "duration"));
    }

    /** As {@link #delay(Duration)}, in milliseconds. */
    @Waits
    public static void delay(long millis) {
        Delay.sleep(TimeUnit.MILLISECONDS.toNanos(millis));
    }

    /** Waits until the coroutine is cancelled, and then throws. It fits wherever a value is expected. */
    @Waits
    @SuppressWarnings({"TypeParameterUnusedInFormals", "DoNotCallSuggester"}) // it never returns
    public static <T extends @Nullable Object> T awaitCancellation() {
        throw Delay.forever();
    }

    /** Lets the coroutines that are queued on the dispatcher run first, and checks for cancellation. */
    @Waits
    public static void yieldNow() {
        CoroutineRunner.yieldNow();
    }

    /** Throws as a wait would if the coroutine is cancelled. Call it now and then in a long computation. */
    @Waits
    public static void ensureActive() {
        CoroutineRunner.checkActive();
    }

    /** Whether the coroutine has not been cancelled; outside one, whether the thread has not been interrupted. */
    public static boolean isActive() {
        return CoroutineRunner.isCallerActive();
    }

    /** Whether the caller runs in a coroutine or a scope function, and so can launch children and be cancelled. */
    public static boolean isInCoroutine() {
        return CoroutineRunner.current() != null;
    }

    /**
     * The innermost enclosing coroutine or scope function, as a scope that callbacks on other threads can launch in.
     *
     * @throws IllegalStateException outside a coroutine
     */
    public static CoroutineScope currentScope() {
        return JobScope.of(CoroutineRunner.requireScope("currentScope"));
    }

    /**
     * The job of the innermost enclosing coroutine or scope function.
     *
     * @throws IllegalStateException outside a coroutine
     */
    public static Job currentJob() {
        return CoroutineRunner.requireScope("currentJob");
    }

    /** The context of the innermost enclosing coroutine or scope function; outside one, the empty context. */
    public static CoroutineContext currentContext() {
        return CoroutineRunner.currentContext();
    }

    private static <X extends Exception> Task<Boolean, X> asTask(Action<X> body) {
        notNull(body, "body");
        return () -> {
            body.run();
            return true;
        };
    }
}
