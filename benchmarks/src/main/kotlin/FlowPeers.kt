@file:JvmName("FlowPeers")

package dev.weft.bench.rows

import java.util.concurrent.atomic.AtomicInteger
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.asFlow
import kotlinx.coroutines.flow.buffer
import kotlinx.coroutines.flow.combine
import kotlinx.coroutines.flow.filter
import kotlinx.coroutines.flow.flatMapMerge
import kotlinx.coroutines.flow.fold
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.zip
import kotlinx.coroutines.launch
import kotlinx.coroutines.reactive.asFlow
import kotlinx.coroutines.reactor.asFlux
import kotlinx.coroutines.runBlocking

private fun numbers(count: Int): Flow<Int> = (0 until count).asFlow()

private fun sumOf(flow: Flow<Int>): Long = runBlocking(Dispatchers.Default) { flow.fold(0L) { sum, n -> sum + n } }

fun chain(count: Int): Long = sumOf(numbers(count).map { it * 3 }.filter { it % 2 == 0 })

@OptIn(ExperimentalCoroutinesApi::class)
fun mergeInnerFlows(concurrency: Int, flows: Int, each: Int): Long =
    sumOf(numbers(flows).flatMapMerge(concurrency) { numbers(each) })

fun buffered(capacity: Int, count: Int): Long = sumOf(numbers(count).buffer(capacity))

fun zipped(count: Int): Long = sumOf(numbers(count).zip(numbers(count)) { a, b -> a + b })

fun combined(each: Int): Long = sumOf(numbers(each).combine(numbers(each)) { a, b -> a + b })

fun throughFlux(count: Int): Long = sumOf(numbers(count).asFlux().hide().asFlow())

fun stateSeenByAll(collectors: Int, count: Int): Long =
    runBlocking(Dispatchers.Default) {
        val state = MutableStateFlow(0)
        val sightings = AtomicInteger()
        val seenByAll = Channel<Int>(1)
        repeat(collectors) {
            launch {
                state.take(count).collect { if (sightings.incrementAndGet() % collectors == 0) seenByAll.send(it) }
            }
        }
        repeat(count) { state.value = seenByAll.receive() + 1 }
        sightings.get().toLong()
    }
