@file:JvmName("LockPeers")

package dev.weft.bench.rows

import java.util.function.IntConsumer
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.sync.Mutex
import kotlinx.coroutines.sync.Semaphore
import kotlinx.coroutines.sync.withLock
import kotlinx.coroutines.sync.withPermit
import kotlinx.coroutines.yield

fun uncontendedMutex(mutex: Mutex, count: Int): Long {
    var counter = 0L
    runBlocking(Dispatchers.Default) { repeat(count) { mutex.withLock { counter++ } } }
    return counter
}

fun mutexConvoy(users: Int, each: Int): Long {
    var counter = 0L
    runBlocking(Dispatchers.Default) {
        val mutex = Mutex(locked = true)
        repeat(users) {
            launch(start = CoroutineStart.UNDISPATCHED) { repeat(each) { mutex.withLock { counter++ } } }
        }
        mutex.unlock()
    }
    return counter
}

fun contendedMutex(users: Int, each: Int, noteUse: IntConsumer): Unit =
    runBlocking(Dispatchers.Default) {
        val mutex = Mutex(locked = true)
        repeat(users) { user ->
            launch(start = CoroutineStart.UNDISPATCHED) {
                repeat(each) {
                    mutex.withLock {
                        noteUse.accept(user)
                        yield()
                    }
                }
            }
        }
        mutex.unlock()
    }

fun contendedSemaphore(permits: Int, users: Int, each: Int, noteUse: IntConsumer): Unit =
    runBlocking(Dispatchers.Default) {
        val semaphore = Semaphore(permits, acquiredPermits = permits)
        repeat(users) { user ->
            launch(start = CoroutineStart.UNDISPATCHED) {
                repeat(each) {
                    semaphore.withPermit {
                        noteUse.accept(user)
                        yield()
                    }
                }
            }
        }
        repeat(permits) { semaphore.release() }
    }
