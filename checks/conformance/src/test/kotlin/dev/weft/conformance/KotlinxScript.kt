@file:OptIn(ExperimentalCoroutinesApi::class, DelicateCoroutinesApi::class)

package dev.weft.conformance

import java.util.function.BiConsumer
import kotlinx.coroutines.*
import kotlinx.coroutines.channels.*
import kotlinx.coroutines.flow.*
import kotlinx.coroutines.selects.*
import kotlinx.coroutines.test.*

/** Runs a script on kotlinx.coroutines. Each call has a twin in WeftScript. */
class KotlinxScript(kotlinx: Kotlinx, private val log: BiConsumer<String, Any?>) {
    private class Step(
        val actor: Int, val call: String, val target: Int, val value: Int, val before: Long, val during: Long,
    ) {
        val party = "step $value"
    }

    private val test = kotlinx.test
    private val sharingScope = CoroutineScope(
        SupervisorJob() + StandardTestDispatcher(test.testScheduler) +
            CoroutineExceptionHandler { _, failure -> log.accept("scope", failure) },
    )
    private val channels = mutableListOf<Channel<Int>>()
    private val steps = mutableListOf<Step>()
    private val actors = mutableListOf<Job>()
    private lateinit var shared: SharedFlow<Int>

    fun addChannel(capacity: Int, overflow: String) {
        val name = "channel ${channels.size}"
        val channel = Channel<Int>(capacity, BufferOverflow.valueOf(overflow)) { log.accept("element $it", "undelivered") }
        channel.invokeOnClose { log.accept(name, it) }
        channels += channel
    }

    fun share(
        cold: Flow<Int>, capacity: Int, overflow: String?, policy: String, stopTimeout: Long, expiration: Long, replay: Int,
    ) {
        val late = cold.onStart { delay(1) }
        val source = if (overflow == null) late else late.buffer(capacity, BufferOverflow.valueOf(overflow))
        val started = when (policy) {
            "EAGERLY" -> SharingStarted.Eagerly
            "LAZILY" -> SharingStarted.Lazily
            else -> SharingStarted.WhileSubscribed(stopTimeout, expiration)
        }
        shared = if (replay < 0) source.stateIn(sharingScope, started, -1) else source.shareIn(sharingScope, started, replay)
    }

    fun addStep(actor: Int, call: String, target: Int, value: Int, before: Long, during: Long) {
        steps += Step(actor, call, target, value, before, during)
    }

    fun run(actorCount: Int, end: Long) = test.runTest {
        repeat(actorCount) { actor -> actors += launch { steps.filter { it.actor == actor }.forEach { take(it) } } }
        delay(end)
        for (actor in actors) {
            actor.cancel()
            delay(1)
        }
        channels.forEach { it.cancel() }
        sharingScope.coroutineContext.job.cancelAndJoin()
    }

    private suspend fun take(step: Step) {
        delay(step.before)
        log.accept(step.party, runCatching { step.call().takeUnless { it == Unit } ?: "done" }.getOrElse { it })
    }

    private suspend fun Step.call(): Any = if (channels.isEmpty()) callOnFlow() else callOnChannel()

    private suspend fun Step.callOnChannel(): Any {
        val channel = channels[target % 2]
        val other = channels[1 - target % 2]
        return when (call) {
            "SEND" -> channel.send(value)
            "TRY_SEND" -> channel.trySend(value).isSuccess
            "RECEIVE" -> channel.receive()
            "RECEIVE_CATCHING" -> describe(channel.receiveCatching())
            "TRY_RECEIVE" -> describe(channel.tryReceive())
            "ITERATE" -> { for (element in channel) work(element); Unit }
            "CONSUME_TWO" -> channel.consumeAsFlow().onEach { work(it) }.take(2).toList()
            "RECEIVE_TWO" -> channel.receiveAsFlow().onEach { work(it) }.take(2).toList()
            "SELECT_RECEIVE" -> select { channel.onReceive { "first $it" }; other.onReceiveCatching { describe(it) } }
            "SELECT_SEND" -> select { channel.onSend(value) { "first" }; other.onSend(value) { "second" } }
            "SELECT_SEND_OR_RECEIVE" -> select {
                channel.onSend(value) { "sent" }
                other.onReceive { "received $it" }
                onTimeout(during) { "timed out" }
            }
            "SELECT_RECEIVE_OR_JOIN" -> select { channel.onReceiveCatching { describe(it) }; actors[target].onJoin { "joined" } }
            "IS_CLOSED" -> listOf(channel.isClosedForSend, channel.isClosedForReceive)
            "CLOSE" -> channel.close()
            "CLOSE_WITH_CAUSE" -> channel.close(IllegalStateException("cause $value"))
            "CANCEL_CHANNEL" -> channel.cancel()
            "CANCEL_ACTOR" -> actors[target].cancel()
            else -> throw AssertionError("No such call: $call")
        }
    }

    private suspend fun Step.callOnFlow(): Any = when (call) {
        "TAKE" -> shared.take(target + 1).collect { log.accept(party, it) }
        "TAKE_SLOWLY" -> shared.take(target + 1).collect { work(it) }
        "COLLECT_BRIEFLY" -> withTimeoutOrNull<Unit>(during) { shared.collect { log.accept(party, it) } }.toString()
        "REPLAY_CACHE" -> shared.replayCache
        "AWAIT_STATE" -> shared.take(1).stateIn(sharingScope).value
        "CANCEL_SHARING" -> sharingScope.cancel()
        "CANCEL_ACTOR" -> actors[target].cancel()
        else -> throw AssertionError("No such call: $call")
    }

    private suspend fun Step.work(element: Int) {
        log.accept(party, element)
        delay(during)
    }

    private fun describe(result: ChannelResult<Int>): Any =
        result.getOrNull() ?: result.exceptionOrNull() ?: if (result.isClosed) "drained" else "empty"
}
