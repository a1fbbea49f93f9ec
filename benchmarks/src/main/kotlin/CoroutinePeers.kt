@file:JvmName("CoroutinePeers")

package dev.weft.bench.rows

import java.util.concurrent.atomic.AtomicInteger
import kotlin.coroutines.CoroutineContext
import kotlin.time.Duration.Companion.hours
import kotlin.time.Duration.Companion.minutes
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout
import kotlinx.coroutines.yield

fun launchAndJoin(context: CoroutineContext, slots: IntArray): Unit =
    runBlocking(context) {
        for (i in slots.indices) launch { slots[i] = i }
    }

fun asyncAwait(context: CoroutineContext, count: Int): Long =
    runBlocking(context) {
        var sum = 0L
        repeat(count) { i -> sum += async { i }.await() }
        sum
    }

fun unexpiredTimeout(context: CoroutineContext, count: Int): Long =
    runBlocking(context) {
        var sum = 0L
        repeat(count) { i -> sum += withTimeout(1.minutes) { i } }
        sum
    }

fun switchToIo(context: CoroutineContext, count: Int): Long =
    runBlocking(context) {
        var sum = 0L
        repeat(count) { i -> sum += withContext(Dispatchers.IO) { i } }
        sum
    }

fun yieldInPair(context: CoroutineContext, each: Int): Unit =
    runBlocking(context) {
        repeat(2) { launch { repeat(each) { yield() } } }
    }

fun delayAll(count: Int, millis: Long, started: Runnable): Unit =
    runBlocking(Dispatchers.Default) {
        repeat(count) {
            launch {
                started.run()
                delay(millis)
            }
        }
    }

fun delayAllFromCaller(count: Int, millis: Long): Unit =
    runBlocking { repeat(count) { launch(Dispatchers.Default) { delay(millis) } } }

fun meet(count: Int, timed: Boolean): Unit =
    runBlocking(Dispatchers.Default) {
        val missing = AtomicInteger(count)
        val gate = CompletableDeferred<Boolean>()
        repeat(count) {
            launch {
                when {
                    missing.decrementAndGet() == 0 -> gate.complete(true)
                    timed -> withTimeout(1.hours) { gate.await() }
                    else -> gate.await()
                }
            }
        }
    }

fun treeSum(leaves: Int, children: Int): Long = runBlocking(Dispatchers.Default) { sum(0, leaves, children) }

private suspend fun sum(first: Int, leaves: Int, children: Int): Long {
    if (leaves == 1) return first.toLong()
    val each = leaves / children
    return coroutineScope { List(children) { i -> async { sum(first + i * each, each, children) } }.awaitAll().sum() }
}
