package dev.weft.conformance

import java.util.function.LongSupplier
import java.util.function.Supplier
import kotlinx.coroutines.*
import kotlinx.coroutines.channels.awaitClose
import kotlinx.coroutines.flow.*

/** The log of one collection of a flow. */
fun interface Watch {
    /** Logs that a cleanup runs, and why. Returns how long a slow one is to take, or 0 if it is not to be compared. */
    fun log(cleanup: String, cause: Throwable?): Long
}

/** Flows that log their cleanups. Each has a twin in WatchedFlows. */
internal class KotlinxWatchedFlows(val n: Int, val time: LongSupplier, val watches: Supplier<Watch>) {
    private suspend fun pause() = delay(time.asLong)

    fun channelFlow(fails: Boolean): Flow<Int> = channelFlow {
        val watch = watches.get()
        invokeOnClose { watch.log("invokeOnClose", it) }
        launch { guarded(watch, slow = false) { pause(); send(-n); pause() } }
        for (i in 1..<n) { pause(); send(i) }
        pause()
        if (fails) error("body $n")
    }

    fun callbackFlow(fails: Boolean): Flow<Int> = callbackFlow {
        val watch = watches.get()
        launch {
            guarded(watch, slow = n > 2) {
                for (i in 1..n) { pause(); send(i) }
                pause()
                close(if (fails) IllegalStateException("callback $n") else null)
                awaitCancellation()
            }
        }
        awaitClose { watch.log("awaitClose", null) }
    }

    fun onCompletion(upstream: Flow<Int>): Flow<Int> = flow {
        val watch = watches.get()
        emitAll(upstream.onCompletion { watch.log("onCompletion", it) })
    }

    fun withFinally(upstream: Flow<Int>, slow: Boolean, fails: Boolean): Flow<Int> = flow {
        guarded(watches.get(), slow, fails) { emitAll(upstream) }
        currentCoroutineContext().ensureActive() // as Weft does at the end of every body
    }

    private suspend fun guarded(watch: Watch, slow: Boolean, fails: Boolean = false, body: suspend () -> Unit) {
        val cause = runCatching { body() }.exceptionOrNull()
        val millis = watch.log("finally", cause)
        if (millis > 0) {
            if (slow) {
                withContext(NonCancellable) { delay(millis) }
                watch.log("cleaned up", null)
            }
            if (fails && cause is CancellationException) error("cleanup $n")
        }
        if (cause != null) throw cause
    }
}
