package dev.weft.lint.code;

import java.util.HashMap;
import java.util.Map;

/** Where and when a method runs a function that it is given. */
public enum Role {
    /** During the call, as the caller and in its scope: {@code withLock}. */
    IN_PLACE,
    /** The same, and perhaps many times: {@code forEach}, {@code collect}. */
    REPEATED,
    /** During the call, as the caller, in a new scope: {@code coroutineScope}. */
    SCOPE,
    /** The same, in a scope that cancels itself: {@code withTimeout}. */
    TIMED,
    /** The same, in a scope that the caller's cancellation does not reach: {@code nonCancellable}. */
    SHIELDED,
    /** As a coroutine in virtual time, which the call waits for: {@code runTest}. */
    TEST,
    /** As a new coroutine, which may outlive the call: {@code launch}. */
    CHILD,
    /** As a new coroutine, which the call waits for: {@code race}. */
    AWAITED_CHILD,
    /** As several new coroutines at once, whenever the resulting flow is collected: {@code mapConcurrent}. */
    WORKERS,
    /** In whichever coroutine collects the resulting flow: {@code map}. */
    OPERATOR,
    /** On a thread, outside any coroutine: {@code Thread.ofVirtual().start}. */
    THREAD,
    /** Nothing is known. */
    UNKNOWN;

    /** By {@code owner#method}, or by the owner for all of its methods. */
    static final Map<String, Role> KNOWN = new HashMap<>();

    static {
        list(SCOPE, Weft.COROUTINES, "coroutineScope", "supervisorScope", "withContext", "runBlocking", "retry");
        list(SCOPE, Weft.COROUTINES, "uninterrupted", "onCancel", "withProcess");
        list(SCOPE, Weft.TEST, "realTime", "cancelSomewhere");
        list(TIMED, Weft.COROUTINES, "withTimeout", "withTimeoutOrNull");
        list(SHIELDED, Weft.COROUTINES, "nonCancellable");
        list(TEST, Weft.TEST, "runTest", "exploreSchedules", "replaySchedule");
        list(TEST, Weft.TEST, "exploreCancellations", "replayCancellation");
        list(CHILD, Weft.COROUTINES, "launch", "launchDaemon", "async", "future");
        list(CHILD, Weft.SCOPE, "launch", "launchDaemon", "async", "future");
        list(CHILD, Weft.CHANNEL, "produce", "actor");
        list(AWAITED_CHILD, Weft.COROUTINES, "race", "hedge");
        list(AWAITED_CHILD, "dev.weft.flow.MainProgram", "run");
        list(AWAITED_CHILD, "dev.weft.sync.SingleFlight", "get");
        list(AWAITED_CHILD, Weft.FLOW, "collectLatest");
        list(WORKERS, Weft.FLOW, "mapConcurrent", "mapConcurrentUnordered", "mapConcurrentBy");
        list(IN_PLACE, Weft.COROUTINES, "suspendCancellable");
        list(IN_PLACE, Weft.MUTEX, "withLock");
        list(IN_PLACE, Weft.READ_WRITE_MUTEX, "withReadLock", "withWriteLock");
        list(IN_PLACE, Weft.SEMAPHORE, "withPermit");
        list(IN_PLACE, Weft.SELECT);
        list(IN_PLACE, "java.util.Optional");
        list(REPEATED, "dev.weft.channel.ReceiveChannel", "consumeEach");
        list(REPEATED, "java.lang.Iterable", "forEach");
        list(REPEATED, "java.util.Map", "forEach");
        list(REPEATED, "java.util.stream.Stream");
        list(REPEATED, "java.util.stream.IntStream");
        list(REPEATED, "java.util.stream.LongStream");
        list(THREAD, "java.lang.Thread");
        list(THREAD, "java.lang.Thread.Builder");
        list(THREAD, "java.util.concurrent.ExecutorService", "submit");
        list(THREAD, "java.util.concurrent.CompletableFuture", "runAsync", "supplyAsync");
    }

    private static void list(Role role, String owner, String... methods) {
        if (methods.length == 0) {
            KNOWN.put(owner, role);
        }
        for (String method : methods) {
            KNOWN.put(owner + "#" + method, role);
        }
    }

    /** That of the last function that the call takes. */
    public static Role of(Call call) {
        String owner = call.owner();
        Role role = KNOWN.getOrDefault(owner + "#" + call.name(), KNOWN.get(owner));
        if (role != null) {
            return role;
        }
        if (owner.equals(Weft.FLOW)) {
            return call.isWait() ? REPEATED : OPERATOR;
        }
        // The JDK's collections declare forEach again.
        return call.name().equals("forEach") && owner.startsWith("java.util.") ? REPEATED : UNKNOWN;
    }

    /** Whether the function is the body of a scope function. */
    public boolean opensScope() {
        return this == SCOPE || this == TIMED || this == SHIELDED;
    }

    /** Whether the caller itself runs the function, during the call. */
    public boolean runsAsCaller() {
        return this == IN_PLACE || this == REPEATED || opensScope();
    }

    /** Whether the function is the body of a child coroutine. */
    public boolean startsChild() {
        return this == CHILD || this == AWAITED_CHILD || this == WORKERS;
    }
}
