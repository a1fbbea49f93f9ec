@file:JvmName("ChannelPeers")

package dev.weft.bench.rows

import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.selects.select

fun bufferedTraffic(context: CoroutineContext, capacity: Int, pairs: Int, each: Int): Long =
    runBlocking(context) {
        val channel = Channel<Int>(capacity)
        val sums =
            List(pairs) {
                launch { repeat(each) { i -> channel.send(i) } }
                async {
                    var sum = 0L
                    repeat(each) { sum += channel.receive() }
                    sum
                }
            }
        sums.awaitAll().sum()
    }

fun pingPong(count: Int): Long =
    runBlocking(Dispatchers.Default) {
        val ping = Channel<Int>()
        val pong = Channel<Int>()
        launch { repeat(count) { pong.send(ping.receive()) } }
        var sum = 0L
        repeat(count) { i ->
            ping.send(i)
            sum += pong.receive()
        }
        sum
    }

fun selectOverTwo(capacity: Int, each: Int): Long =
    runBlocking(Dispatchers.Default) {
        val left = Channel<Int>(capacity)
        val right = Channel<Int>(capacity)
        launch { repeat(each) { i -> left.send(i) } }
        launch { repeat(each) { i -> right.send(i) } }
        var sum = 0L
        repeat(2 * each) {
            sum +=
                select<Int> {
                    left.onReceive { it }
                    right.onReceive { it }
                }
        }
        sum
    }
