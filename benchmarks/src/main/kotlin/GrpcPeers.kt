@file:JvmName("GrpcPeers")

package dev.weft.bench.rows

import com.google.protobuf.Int32Value
import io.grpc.Channel
import io.grpc.MethodDescriptor
import io.grpc.ServerMethodDefinition
import io.grpc.kotlin.ClientCalls
import io.grpc.kotlin.ServerCalls
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.asFlow
import kotlinx.coroutines.flow.fold
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.runBlocking

private typealias Method = MethodDescriptor<Int32Value, Int32Value>

private fun messages(count: Int): Flow<Int32Value> = (0 until count).asFlow().map { Int32Value.of(it) }

private fun total(messages: Flow<Int32Value>): Long =
    runBlocking(Dispatchers.Default) { messages.fold(0L) { sum, n -> sum + n.value } }

fun serveCount(method: Method): ServerMethodDefinition<Int32Value, Int32Value> =
    ServerCalls.serverStreamingServerMethodDefinition(Dispatchers.Default, method) { messages(it.value) }

fun serveEcho(method: Method): ServerMethodDefinition<Int32Value, Int32Value> =
    ServerCalls.bidiStreamingServerMethodDefinition(Dispatchers.Default, method) { it }

fun count(channel: Channel, method: Method, count: Int): Long =
    total(ClientCalls.serverStreamingRpc(channel, method, Int32Value.of(count)))

fun echo(channel: Channel, method: Method, count: Int): Long =
    total(ClientCalls.bidiStreamingRpc(channel, method, messages(count)))
