@file:OptIn(ExperimentalCoroutinesApi::class, FlowPreview::class)

package dev.weft.conformance

import java.util.function.Consumer
import java.util.function.LongSupplier
import java.util.function.Supplier
import kotlin.coroutines.*
import kotlin.coroutines.intrinsics.*
import kotlin.time.Duration.Companion.milliseconds
import kotlinx.coroutines.*
import kotlinx.coroutines.channels.BufferOverflow
import kotlinx.coroutines.flow.*
import kotlinx.coroutines.sync.*
import kotlinx.coroutines.test.*

/** One run on kotlinx.coroutines. Each line of [operator] has a twin in WeftRun. */
class Kotlinx {
    internal val test = TestScope()

    fun now(): Long = test.currentTime

    fun collect(flow: Flow<Int>, limit: Long, log: Consumer<Any>) = test.runTest {
        val collector = launch {
            val ending = runCatching { flow.collect(log::accept); ensureActive() }.exceptionOrNull()
            log.accept(if (ending is CancellationException && isActive) "stray cancellation" else ending ?: "completed")
        }
        withTimeoutOrNull(limit) { collector.join() }
        collector.cancel()
    }

    fun operator(
        name: String, n: Int, inputs: List<Flow<Int>>, time: LongSupplier, watches: Supplier<Watch>, mayFail: Boolean,
    ): Flow<Int> {
        val watched = KotlinxWatchedFlows(n, time, watches)
        val a = inputs.getOrElse(0) { emptyFlow() }
        val b = inputs.getOrElse(1) { emptyFlow() }
        suspend fun pause() = delay(time.asLong)
        fun Flow<Int>.shieldedIfFailing() = if (mayFail) shielded() else this
        return when (name) {
            "EMPTY" -> emptyFlow()
            "RANGE" -> (0..n).asFlow().cancellable()
            "TICKS" -> flow { for (i in 0..n) { pause(); emit(i) } }
            "FAILING" -> flow { for (i in 1..<n) { pause(); emit(i) }; error("source $n") }
            "CHANNEL_FLOW" -> channelFlow { for (i in 0..n) { send(i); pause() } }
            "CHANNEL_FLOW_WITH_HANDLER" -> watched.channelFlow(fails = false)
            "FAILING_CHANNEL_FLOW" -> watched.channelFlow(fails = true)
            "CALLBACK_FLOW" -> watched.callbackFlow(fails = false)
            "FAILING_CALLBACK_FLOW" -> watched.callbackFlow(fails = true)
            "LOG_COMPLETION" -> watched.onCompletion(a)
            "FINALLY" -> watched.withFinally(a, slow = false, fails = false)
            "SLOW_FINALLY" -> watched.withFinally(a, slow = true, fails = false)
            "FAILING_FINALLY" -> watched.withFinally(a, slow = n > 2, fails = true)
            "MAP" -> a.map { it * 3 + n }
            "MAP_NOT_NULL" -> a.mapNotNull { if (it % 3 == 0) null else it + n }
            "FILTER" -> a.filter { it % (n + 1) != 0 }
            "FILTER_NOT" -> a.filterNot { it % 4 == n }
            "TRANSFORM" -> a.transform { emit(it); pause(); emit(it + n) }
            "SLOW" -> a.cancellable().onEach { pause() }
            "THROW" -> a.cancellable().onEach { if (it % 5 == n) error("value $it") }
            "WITH_INDEX" -> a.withIndex().map { it.index * 7 + it.value }
            "SCAN" -> a.scan(n, ::mix)
            "RUNNING_REDUCE" -> a.runningReduce(::mix)
            "DISTINCT" -> a.distinctUntilChanged()
            "DISTINCT_BY" -> a.distinctUntilChangedBy { it / n }
            "CHUNKED" -> a.chunked(n).map { it.hashCode() }
            "TAKE" -> a.take(n)
            "TAKE_WHILE" -> a.takeWhile { it % 5 != n }
            "TRANSFORM_WHILE" -> a.transformWhile { emit(it); pause(); it % 5 != n }
            "DROP" -> a.drop(n - 1)
            "DROP_WHILE" -> a.dropWhile { it < n }
            "CONCAT" -> flowOf(a, b).flattenConcat()
            "FLAT_MAP_CONCAT" -> a.flatMapConcat { outer -> b.map { mix(outer, it) } }
            "CATCH" -> a.catch { rethrowIfCancelled(it); emit(-1); emitAll(b) }
            "RETRY" -> a.retry(1) { rethrowIfCancelled(it); true }
            "RETRY_WHEN" -> a.retryWhen { failure, attempt -> rethrowIfCancelled(failure); pause(); attempt < n / 2 }
            "ON_START" -> a.onStart { emit(n); pause() }
            "ON_EMPTY" -> a.onEmpty { emitAll(b) }
            "ON_COMPLETION" -> a.onCompletion { if (it == null) emit(n) }
            "OWN_INSTANT_FOR_FAILURE" -> a.catch { rethrowIfCancelled(it); pause(); throw it }
            "OWN_INSTANT_FOR_END" -> a.onCompletion { if (it == null) pause() }
            "OWN_INSTANT_FOR_VALUE" -> a.transform { emit(it); pause() }
            "FIRST" -> flow { emit(a.first()) }
            "SINGLE" -> flow { emit(a.single()) }
            "SINGLE_OR_NULL" -> flow { emit(a.singleOrNull() ?: -1) }
            "LAST" -> flow { emit(a.last()) }
            "COUNT" -> flow { emit(a.count()) }
            "ANY" -> flow { emit(if (a.any { it > n }) 1 else 0) }
            "ALL" -> flow { emit(if (a.all { it < n }) 1 else 0) }
            "REDUCE" -> flow { emit(a.reduce(::mix)) }
            "FOLD" -> flow { emit(a.fold(n, ::mix)) }
            "TO_LIST" -> flow { emit(a.toList().hashCode()) }
            "COLLECT_LATEST" -> flow { var sum = 0; a.collectLatest { pause(); sum = mix(sum, it) }; emit(sum) }
            "BUFFER" -> a.buffer(n - 1)
            "DEFAULT_BUFFER" -> a.buffer()
            "FLOW_ON" -> a.flowOn(StandardTestDispatcher(test.testScheduler))
            "CONFLATE" -> a.conflate()
            "DROP_OLDEST" -> a.buffer(n, BufferOverflow.DROP_OLDEST)
            "DROP_LATEST" -> a.buffer(n, BufferOverflow.DROP_LATEST)
            "DEBOUNCE" -> a.debounce(time.asLong).shieldedIfFailing()
            "SAMPLE" -> a.sample(time.asLong).shieldedIfFailing()
            "TIMEOUT" -> a.ordinaryTimeout(2 * time.asLong, mayFail).shieldedIfFailing()
            "PRODUCE_IN" -> flow { coroutineScope { emitAll(a.produceIn(this).consumeAsFlow()) } }
            "ZIP" -> zipEndings(a) { if (mayFail) zipEndingBetweenPairs(it, b) else it.zip(b, ::mix) }
            "COMBINE" -> if (mayFail) failingLast(inputs) { (x, y) -> x.combine(y, ::mix) } else a.combine(b, ::mix)
            "MERGE" -> merge(a, b)
            "FLAT_MAP_MERGE" -> a.flatMapMerge(n + 1) { outer -> b.map { mix(outer, it) } }
            "FLAT_MAP_LATEST" -> a.flatMapLatest { outer -> b.map { mix(outer, it) } }
            "MAP_LATEST" -> a.mapLatest { pause(); it + n }
            "TRANSFORM_LATEST" -> a.transformLatest { emit(it); pause(); emit(it + n) }
            else -> throw IllegalArgumentException("No such operator: $name")
        }
    }

    /** Weft's rule for a flow that ends in a channel: what is in the channel arrives before the failure. */
    fun drainedBeforeFailure(flow: Flow<Int>): Flow<Int> = flow {
        supervisorScope {
            val channel = flow.produceIn(this + CoroutineExceptionHandler { _, _ -> })
            var failure: Throwable? = null
            (channel as Job).invokeOnCompletion { failure = it }
            try {
                emitAll(channel)
            } catch (stop: CancellationException) {
                withContext(NonCancellable) { channel.cancelAndJoin() }
                throw failure?.takeUnless { it is CancellationException } ?: stop
            }
        }
    }
}

private class TimedOutException : RuntimeException()

/** A timeout as an ordinary failure, which a failure found while it stops the upstream does not replace. */
private fun Flow<Int>.ordinaryTimeout(millis: Long, mayFail: Boolean): Flow<Int> = flow {
    val collector = currentCoroutineContext()
    val upstream = if (!mayFail) this@ordinaryTimeout else flow {
        try {
            emitAll(this@ordinaryTimeout)
        } catch (failure: Throwable) {
            val stop = runCatching { currentCoroutineContext().ensureActive() }.exceptionOrNull()
            throw if (stop is TimeoutCancellationException && collector.isActive) stop else failure
        }
    }
    emitAll(upstream.timeout(millis.milliseconds).catch {
        if (it !is TimeoutCancellationException) throw it
        // Only a collector that is still active fails: for a cancelled one, kotlinx's timeout is one more cancellation.
        collector.ensureActive()
        throw TimedOutException()
    })
}

private fun mix(left: Int, right: Int) = left * 31 + right

/** A failure that still waited behind values when the collector was cancelled comes out, past every handler. */
private suspend fun rethrowIfCancelled(failure: Throwable) {
    if (!currentCoroutineContext().isActive) throw failure
}

/** Weft's rule for the other concurrent operators: their failure does not cancel the running collector. */
private fun Flow<Int>.shielded(): Flow<Int> = flow {
    val collector = currentCoroutineContext()
    var thrown: Throwable? = null
    try {
        collect { value -> runCatching { callIn(collector) { emit(value) } }.onFailure { thrown = it }.getOrThrow() }
    } catch (failure: Throwable) {
        throw thrown?.takeUnless { it is CancellationException } ?: failure
    }
}

/** Unlike withContext, adds nothing to the context, so a flow may emit from the block. */
private suspend fun callIn(context: CoroutineContext, block: suspend () -> Unit): Unit =
    suspendCoroutineUninterceptedOrReturn { block.startCoroutineUninterceptedOrReturn(Continuation(context, it::resumeWith)) }

/**
 * Weft's endings for a zip. The left flow is cancelled with the collector, and not after the right one's cleanup.
 * And the end of the right flow never swallows what the collector has thrown.
 */
private fun zipEndings(left: Flow<Int>, zip: (Flow<Int>) -> Flow<Int>): Flow<Int> = flow {
    val link = Job(currentCoroutineContext().job)
    val linked = left.onStart {
        val job = currentCoroutineContext().job
        link.invokeOnCompletion { if (it != null) job.cancel() }
    }
    var thrown: Throwable? = null
    try {
        zip(linked).collect { value -> runCatching { emit(value) }.onFailure { thrown = it }.getOrThrow() }
    } finally {
        link.complete()
    }
    thrown?.let { throw it }
}

/** As the collector is not cancelled, the left flow of a zip runs on, and may fail, until the last pair is collected. */
private fun zipEndingBetweenPairs(left: Flow<Int>, right: Flow<Int>): Flow<Int> = flow {
    val pair = Mutex()
    var ended = false
    val held = right.onCompletion { if (it == null) { ended = true; pair.withLock {} } }
    left.zip(held, ::mix).shielded().collect {
        pair.withLock { emit(it) }
        if (ended) yield()
    }
}

/** The same rule for combine: a failure stops the inputs at once, and is thrown after their queued values. */
private fun failingLast(inputs: List<Flow<Int>>, operator: (List<Flow<Int>>) -> Flow<Int>): Flow<Int> = flow {
    var failure: Throwable? = null
    val running = mutableListOf<Job>()
    val stoppable = inputs.map { input ->
        flow {
            try {
                coroutineScope {
                    running += coroutineContext.job
                    input.collect { emit(it) }
                }
            } catch (thrown: Throwable) {
                if (thrown !is CancellationException) failure = failure ?: thrown
                if (failure == null) throw thrown
                running.forEach { it.cancel() }
            }
        }
    }
    try {
        emitAll(operator(stoppable))
    } catch (stop: CancellationException) {
        throw failure ?: stop
    }
    failure?.let { throw it }
}
