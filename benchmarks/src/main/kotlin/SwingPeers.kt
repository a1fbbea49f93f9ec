@file:JvmName("SwingPeers")

package dev.weft.bench.rows

import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.swing.Swing
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield

fun yieldOnSwing(count: Int): Unit = runBlocking(Dispatchers.Swing) { repeat(count) { yield() } }

fun leaveSwingAndReturn(count: Int): Long =
    runBlocking(Dispatchers.Swing) {
        var sum = 0L
        repeat(count) { i -> sum += withContext(Dispatchers.Default) { i } }
        sum
    }
