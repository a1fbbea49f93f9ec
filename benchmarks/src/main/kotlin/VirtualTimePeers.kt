@file:JvmName("VirtualTimePeers")

package dev.weft.bench.rows

import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.runTest

fun virtualDelays(coroutines: Int, each: Int, millis: Long): Unit =
    runTest {
        repeat(coroutines) { launch { repeat(each) { delay(millis) } } }
    }
