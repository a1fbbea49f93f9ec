package dev.weft.bench.server

import java.io.Closeable
import java.io.EOFException
import java.io.IOException
import java.util.concurrent.Callable
import java.util.concurrent.Executors
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.job
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.runInterruptible
import kotlinx.coroutines.withTimeoutOrNull

/** What the server needs of the blocking link that all contenders share. Kotlin is compiled first, and cannot name that. */
interface Connection : Closeable {
    @Throws(IOException::class) fun read(): Long

    @Throws(IOException::class) fun write(number: Long)

    @Throws(IOException::class) fun call(request: Long): Long
}

/** The server on kotlinx.coroutines, dispatched to virtual threads. It answers [timedOut] if the back ends take too long. */
class SuspendingServer(
    listener: Closeable,
    accept: Callable<Connection>,
    private val backEnds: List<Callable<Connection>>,
    private val timeoutMillis: Long,
    private val timedOut: Long,
) : Closeable {
    private val dispatcher = Executors.newVirtualThreadPerTaskExecutor().asCoroutineDispatcher()
    private val scope = CoroutineScope(SupervisorJob() + dispatcher)

    init {
        scope.launch {
            listener.use {
                while (true) {
                    val client = blocking(accept::call)
                    scope.launch { client.use { serve(it) } }
                }
            }
        }
    }

    override fun close() {
        runBlocking { scope.coroutineContext.job.cancelAndJoin() }
        dispatcher.close()
    }

    private suspend fun serve(client: Connection) {
        val links = ArrayList<Connection>()
        try {
            while (true) {
                val request = blocking(client::read)
                while (links.size < backEnds.size) links += blocking(backEnds[links.size]::call)
                val sum =
                    withTimeoutOrNull(timeoutMillis) {
                        links.map { async { blocking { it.call(request) } } }.awaitAll().sum()
                    }
                if (sum == null) {
                    links.onEach { it.close() }.clear()
                }
                blocking { client.write(sum ?: timedOut) }
            }
        } catch (_: EOFException) {
            // The client has left, or will count the closed connection as an error.
        } finally {
            links.forEach { it.close() }
        }
    }
}

/** Cancellation interrupts the call. That closes its socket, which is then no failure. */
private suspend fun <T> blocking(call: () -> T): T =
    try {
        runInterruptible(block = call)
    } catch (e: IOException) {
        currentCoroutineContext().ensureActive()
        throw e
    }
