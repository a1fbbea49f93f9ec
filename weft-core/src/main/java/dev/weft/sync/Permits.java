package dev.weft.sync;

import dev.weft.Action;
import dev.weft.Job;
import dev.weft.Task;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.runner.Caller;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.runner.HeldLock;
import dev.weft.internal.kernel.runner.Waiter;
import dev.weft.internal.util.Arguments;
import dev.weft.internal.util.Handles;
import dev.weft.internal.util.SpinLock;
import dev.weft.internal.util.StackHeadroom;
import dev.weft.internal.util.WaitQueue;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The core of every lock: a count of permits, and a queue of requests for either one or all of them.
 *
 * <p>A release hands its permits straight to the head of the queue. It claims the wait under the lock, and takes the
 * permits only if the claim succeeds, so a cancelled waiter never has any to give back. Waking follows outside the
 * lock, as it may run the waiter's code.
 */
final class Permits extends SpinLock implements HeldLock {
    private static final int HOLDERS_SHOWN = 3;
    private static final VarHandle SOLE_HOLDER = Handles.field(MethodHandles.lookup(), "soleHolder", Object.class);
    private static final Object COUNTED = new Object();

    private final Kind kind;
    private final int capacity;
    private final WaitQueue<Request> queue = new WaitQueue<>();
    private final Holders holders = new Holders();
    private int available;

    /**
     * Lets a mutex that nobody contends for be taken and freed without the lock. It holds the holder's
     * {@link Caller#token}. Other kinds are always COUNTED.
     *
     * <pre>
     * null <-> a token           it is taken, or freed; the other fields go on saying that it is free
     * null | a token -> COUNTED  {@link #enter} has made the other fields say what is so
     * COUNTED -> null             {@link #exit} has found it free
     * </pre>
     */
    private volatile @Nullable Object soleHolder = COUNTED;

    /** How many permits each of the present holds has. They are all alike, since a hold of all excludes any other. */
    private int heldWeight = 1;

    /** A semaphore whose permits come from others than those who took them has no holders to speak of. */
    private boolean signalling;

    /** What the permits stand for, with the words for it. */
    enum Kind {
        MUTEX(
                "a mutex",
                "The caller already holds this mutex, which is not reentrant. Lock it once, in the outermost "
                        + "method, and move the shared work to a method that does not lock"),
        READ_WRITE(
                "a read-write mutex",
                "The caller already holds this read-write mutex, which is not reentrant and cannot be upgraded or "
                        + "downgraded. Unlock it first, or take the write lock once for the whole operation"),
        SEMAPHORE("a permit of a semaphore", null);

        private final String noun;

        /** Why a holder may not acquire again; {@code null} if it may. */
        private final @Nullable String reentry;

        Kind(String noun, @Nullable String reentry) {
            this.noun = noun;
            this.reentry = reentry;
        }
    }

    Permits(Kind kind, int capacity, int acquired) {
        this.kind = kind;
        this.capacity = capacity;
        this.available = capacity - acquired;
        this.signalling = acquired > 0;
    }

    @SuppressWarnings("ReferenceEquality")
    private void enter() {
        lock();
        if (soleHolder != COUNTED && SOLE_HOLDER.getAndSet(this, COUNTED) instanceof Object token) {
            take(Caller.from(token), 1);
        }
    }

    private void exit() {
        if (kind == Kind.MUTEX && isFree(1)) {
            SOLE_HOLDER.setRelease(this, (Object) null);
        }
        unlock();
    }

    int available() {
        enter();
        int count = available;
        exit();
        return count;
    }

    boolean tryAcquire(int weight) {
        StackHeadroom.require();
        Caller caller = Caller.of(CoroutineRunner.current());
        enter();
        try {
            boolean granted = isFree(weight) && !isReentry(caller);
            if (granted) {
                take(caller, weight);
            }
            return granted;
        } finally {
            exit();
        }
    }

    void acquire(int weight) {
        CoroutineRunner runner = CoroutineRunner.checkActive();
        Request request = null;
        if (soleHolder != null || !SOLE_HOLDER.compareAndSet(this, (Object) null, Caller.token(runner))) {
            request = takeOrQueue(runner, Caller.of(runner), weight);
            if (request != null) {
                request.waiter.await();
            }
        }
        if (runner != null) {
            runner.noteLockTaken(request != null);
        }
    }

    private @Nullable Request takeOrQueue(@Nullable CoroutineRunner runner, Caller caller, int weight) {
        enter();
        try {
            if (isReentry(caller)) {
                throw new IllegalStateException(kind.reentry);
            }
            if (isFree(weight)) {
                take(caller, weight);
                return null;
            }
            var request = new Request(runner, caller, weight);
            queue.add(request);
            return request;
        } finally {
            exit();
        }
    }

    /** Ends one hold of this weight, or throws with the complaint if there is none. */
    @SuppressWarnings("ReferenceEquality")
    void release(int weight, String complaint) {
        Object token = soleHolder;
        if (token == null || token == COUNTED || !SOLE_HOLDER.compareAndSet(this, token, (Object) null)) {
            releaseCounted(weight, complaint);
        }
    }

    private void releaseCounted(int weight, String complaint) {
        // There is no need to ask who releases a lock that can have only one holder.
        Caller caller = weight == capacity && kind != Kind.SEMAPHORE ? null : Caller.of(CoroutineRunner.current());
        Request admitted;
        boolean othersWait;
        enter();
        try {
            if (available == capacity || weight != heldWeight) {
                throw new IllegalStateException(complaint);
            }
            available += weight;
            if (caller == null || !holders.remove(caller)) {
                // Whose hold this was cannot be told, and a wrong guess would accuse somebody falsely.
                holders.clear();
                signalling = kind == Kind.SEMAPHORE;
            }
            admitted = admit();
            othersWait = !queue.isEmpty();
        } finally {
            exit();
        }
        if (admitted != null) {
            wake(admitted);
            if (CoroutineRunner.current() instanceof CoroutineRunner runner) {
                runner.standBackAfterHandOff(othersWait);
            }
        }
    }

    <T extends @Nullable Object, X extends Exception> T holding(int weight, String complaint, Task<T, X> body)
            throws X {
        Arguments.notNull(body, "body");
        acquire(weight);
        T result;
        try {
            result = body.call();
        } catch (Throwable first) {
            releaseAfter(first, weight, complaint);
            throw first;
        }
        release(weight, complaint);
        return result;
    }

    <X extends Exception> void holdingWhile(int weight, String complaint, Action<X> body) throws X {
        Arguments.notNull(body, "body");
        acquire(weight);
        try {
            body.run();
        } catch (Throwable first) {
            releaseAfter(first, weight, complaint);
            throw first;
        }
        release(weight, complaint);
    }

    /** Neither the body's failure nor a refused release hides the other. */
    private void releaseAfter(Throwable first, int weight, String complaint) {
        try {
            release(weight, complaint);
        } catch (Throwable later) {
            Failures.keepUnder(first, later);
        }
    }

    private boolean isFree(int weight) {
        return available >= weight && queue.isEmpty();
    }

    private boolean isReentry(Caller caller) {
        return kind.reentry != null && holders.contains(caller);
    }

    private void take(Caller caller, int weight) {
        available -= weight;
        heldWeight = weight;
        if (!signalling) {
            holders.add(caller);
        }
    }

    /** Grants requests from the head of the queue while they fit. Returns the first, with the rest linked to it. */
    private @Nullable Request admit() {
        Request first = null;
        Request last = null;
        for (Request head = queue.peek(); head != null; head = queue.peek()) {
            if (head.weight > available && head.waiter.isWaiting()) {
                break;
            }
            queue.remove(head);
            if (head.waiter.claim(this)) {
                take(head.caller, head.weight);
                if (last == null) {
                    first = head;
                } else {
                    last.nextAdmitted = head;
                }
                last = head;
            }
        }
        return first;
    }

    private static void wake(@Nullable Request admitted) {
        for (Request request = admitted; request != null; request = request.nextAdmitted) {
            request.waiter.wake();
        }
    }

    private void leave(Request request) {
        Request admitted;
        enter();
        try {
            queue.remove(request);
            admitted = admit();
        } finally {
            exit();
        }
        wake(admitted);
    }

    /** Up to {@code limit} holders; none unless every hold is accounted for. */
    private List<Caller> knownHolders(int limit) {
        enter();
        try {
            return holders.holds() * heldWeight == capacity - available ? holders.list(limit) : List.of();
        } finally {
            exit();
        }
    }

    @Override
    public List<Job> holders() {
        List<Job> jobs = new ArrayList<>();
        for (Caller holder : knownHolders(Integer.MAX_VALUE)) {
            Job job = holder.job();
            if (job == null) {
                return List.of();
            }
            jobs.add(job);
        }
        return jobs;
    }

    /** A loop that acquires before each launch leaves the releases to its children. */
    private List<Job> childrenThatRelease(Caller waiter, @Nullable Job scope) {
        enter();
        boolean holds = holders.contains(waiter);
        exit();
        return holds && scope != null ? scope.children() : List.of();
    }

    private String heldBy() {
        List<Caller> known = knownHolders(HOLDERS_SHOWN + 1);
        if (known.isEmpty()) {
            return "";
        }
        String end = known.size() > HOLDERS_SHOWN ? " and others" : "";
        return known.stream()
                .limit(HOLDERS_SHOWN)
                .map(Caller::toString)
                .collect(Collectors.joining(", ", " held by ", end));
    }

    /** A caller's place in the queue. */
    private final class Request extends WaitQueue.Place<Request> {
        final Caller caller;
        final int weight;
        final Waiter waiter;

        @Nullable
        Request nextAdmitted;

        Request(@Nullable CoroutineRunner runner, Caller caller, int weight) {
            this.caller = caller;
            this.weight = weight;
            this.waiter = new Waiter(runner) {
                @Override
                protected void withdraw() {
                    leave(Request.this);
                }

                @Override
                protected String describe() {
                    String side = weight == 1 ? "the read lock of " : "the write lock of ";
                    return (kind == Kind.READ_WRITE ? side : "") + kind.noun + heldBy();
                }

                @Override
                protected List<? extends Job> awaitedJobs() {
                    return childrenThatRelease(caller, job());
                }

                @Override
                protected HeldLock awaitedLock() {
                    return Permits.this;
                }
            };
        }
    }
}
