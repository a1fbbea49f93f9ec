@file:JvmName("ProgramPeers")

package dev.weft.bench.programs

import java.io.Closeable
import java.io.IOException
import java.util.concurrent.Callable
import java.util.concurrent.Executors
import java.util.function.BooleanSupplier
import java.util.function.Consumer
import java.util.function.UnaryOperator
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.async
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.asFlow
import kotlinx.coroutines.flow.buffer
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.runInterruptible
import kotlinx.coroutines.withTimeout

/** A client that makes two blocking calls for each request. It is declared here because Kotlin is compiled first. */
interface Caller : Closeable {
    fun asksAgain(): Boolean

    @Throws(IOException::class) fun first(): Int

    @Throws(IOException::class) fun second(): Int

    /** Throws unless this is the sum of the right answers. */
    fun check(sum: Int)
}

private suspend inline fun both(
    deadlineMillis: Long,
    crossinline first: suspend () -> Int,
    crossinline second: suspend () -> Int,
): Int =
    withTimeout(deadlineMillis) {
        val one = async { first() }
        val other = async { second() }
        one.await() + other.await()
    }

/** Hundreds of calls block at once, more than `Dispatchers.IO` has threads, so they run on virtual threads. */
fun call(clients: List<Caller>, peers: List<Callable<*>>, deadlineMillis: Long): Unit =
    Executors.newVirtualThreadPerTaskExecutor().asCoroutineDispatcher().use { dispatcher ->
        runBlocking(dispatcher) {
            for (peer in peers) launch { runInterruptible { peer.call() } }
            for (client in clients) launch { client.use { keepCalling(it, deadlineMillis) } }
        }
    }

private suspend fun keepCalling(client: Caller, deadlineMillis: Long) {
    while (client.asksAgain()) {
        client.check(
            both(deadlineMillis, { runInterruptible { client.first() } }, { runInterruptible { client.second() } })
        )
    }
}

fun sleep(clients: List<BooleanSupplier>, first: Long, second: Long, deadlineMillis: Long): Unit =
    runBlocking(Dispatchers.Default) {
        for (asksAgain in clients) {
            launch { while (asksAgain.asBoolean) both(deadlineMillis, { pause(first) }, { pause(second) }) }
        }
    }

private suspend fun pause(millis: Long): Int {
    delay(millis)
    return 0
}

fun compute(tasks: Int, slice: BooleanSupplier): Unit =
    runBlocking(Dispatchers.Default) { repeat(tasks) { launch { while (slice.asBoolean) delay(1) } } }

fun addAtOnce(first: Int, second: Int, deadlineMillis: Long): Int =
    runBlocking(Dispatchers.Default) { both(deadlineMillis, { first }, { second }) }

/** Beside the calls in the buffer, one is being awaited and one waits to enter. */
fun transfer(words: Iterator<String>, concurrency: Int, lookUp: UnaryOperator<String>, write: Consumer<String>): Unit =
    runBlocking(Dispatchers.IO) {
        words.asFlow().map { async { lookUp.apply(it) } }.buffer(concurrency - 2).collect { write.accept(it.await()) }
    }
