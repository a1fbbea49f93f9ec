package dev.weft.bench.server

import java.io.Closeable
import java.io.EOFException
import java.net.SocketAddress
import java.net.StandardSocketOptions.TCP_NODELAY
import java.nio.ByteBuffer
import java.nio.channels.AsynchronousChannelGroup
import java.nio.channels.AsynchronousServerSocketChannel
import java.nio.channels.AsynchronousSocketChannel
import java.nio.channels.Channel
import java.nio.channels.CompletionHandler
import kotlin.coroutines.resume
import kotlin.coroutines.resumeWithException
import kotlinx.coroutines.CancellableContinuation
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.job
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.suspendCancellableCoroutine
import kotlinx.coroutines.withTimeoutOrNull

/** The server on kotlinx.coroutines. It answers [timedOut] if the back ends take too long. */
class SuspendingServer(
    private val group: AsynchronousChannelGroup,
    private val listener: AsynchronousServerSocketChannel,
    private val backEnds: List<SocketAddress>,
    private val timeoutMillis: Long,
    private val timedOut: Long,
) : Closeable {
    private val scope = CoroutineScope(SupervisorJob() + Dispatchers.Default)

    init {
        scope.launch {
            while (true) {
                val client = listener.await<_, AsynchronousSocketChannel> { accept(it, resumer()) }
                scope.launch { SuspendingLink(client).use { serve(it) } }
            }
        }
    }

    override fun close() {
        runBlocking { scope.coroutineContext.job.cancelAndJoin() }
        group.shutdownNow()
    }

    private suspend fun serve(client: SuspendingLink) {
        val links = ArrayList<SuspendingLink>()
        try {
            while (true) {
                val request = client.readOrNull() ?: return
                while (links.size < backEnds.size) {
                    links += SuspendingLink(AsynchronousSocketChannel.open(group))
                    links.last().connect(backEnds[links.lastIndex])
                }
                val sum = withTimeoutOrNull(timeoutMillis) { links.map { async { it.call(request) } }.awaitAll().sum() }
                if (sum == null) {
                    links.onEach { it.close() }.clear()
                }
                client.write(sum ?: timedOut)
            }
        } finally {
            links.forEach { it.close() }
        }
    }
}

private class SuspendingLink(private val channel: AsynchronousSocketChannel) : Closeable by channel {
    private val buffer = ByteBuffer.allocate(Long.SIZE_BYTES)

    init {
        channel.setOption(TCP_NODELAY, true)
    }

    suspend fun connect(address: SocketAddress) {
        channel.await<_, Void?> { connect(address, it, resumer()) }
    }

    suspend fun call(request: Long): Long {
        write(request)
        return readOrNull() ?: throw EOFException("A back end hung up")
    }

    suspend fun write(number: Long) {
        buffer.clear().putLong(0, number)
        while (buffer.hasRemaining()) channel.await<_, Int> { write(buffer, it, resumer()) }
    }

    suspend fun readOrNull(): Long? {
        buffer.clear()
        while (buffer.hasRemaining()) {
            if (channel.await<_, Int> { read(buffer, it, resumer()) } < 0) return null
        }
        return buffer.getLong(0)
    }
}

/** Waits for the operation that [start] begins. Closing the channel is the only way to cancel it. */
private suspend inline fun <C : Channel, T> C.await(crossinline start: C.(CancellableContinuation<T>) -> Unit): T =
    suspendCancellableCoroutine { waiter ->
        waiter.invokeOnCancellation { close() }
        start(waiter)
    }

private fun <T> resumer() =
    object : CompletionHandler<T, CancellableContinuation<T>> {
        override fun completed(result: T, waiter: CancellableContinuation<T>) = waiter.resume(result)

        override fun failed(failure: Throwable, waiter: CancellableContinuation<T>) {
            if (waiter.isActive) waiter.resumeWithException(failure)
        }
    }
