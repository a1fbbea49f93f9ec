@file:JvmName("ChainPeers")

package dev.weft.bench.rows

import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.asFlow
import kotlinx.coroutines.flow.distinctUntilChanged
import kotlinx.coroutines.flow.drop
import kotlinx.coroutines.flow.filter
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.mapNotNull
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.flow.scan
import kotlinx.coroutines.flow.takeWhile
import kotlinx.coroutines.runBlocking

fun fromList(numbers: List<Int>, laps: Int): Long = sumOfLaps(laps) { numbers.asFlow() }

fun fromBuilder(length: Int, laps: Int): Long = sumOfLaps(laps) { flow { for (i in 0 until length) emit(i) } }

private fun sumOfLaps(laps: Int, source: () -> Flow<Int>): Long =
    runBlocking(Dispatchers.Default) {
        var sum = 0L
        repeat(laps) { sum += collectEach(source()) }
        sum
    }

private suspend fun collectEach(numbers: Flow<Int>): Long {
    var sum = 0L
    numbers.map { it * 3 }.filter { it % 2 == 0 }.map { it + 1 }.collect { sum += it }
    numbers.onEach { sum++ }.scan(0) { mixed, n -> mixed xor n }.takeWhile { it >= 0 }.collect { sum += it }
    numbers.mapNotNull { if (it % 3 == 0) null else it / 4 }.distinctUntilChanged().map { it * 5L }.collect { sum += it }
    numbers.drop(1).filter { it % 5 != 0 }.map { it + 7 }.onEach { sum += it and 1 }.collect { sum += it }
    return sum
}
