package dev.weft.bench.programs;

import com.google.protobuf.Int32Value;
import dev.weft.bench.VirtualThreads;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerMethodDefinition;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import io.grpc.stub.ClientCalls;

/** gRPC's blocking client on virtual threads. It has no blocking server, so that end is a listener with flow control. */
record GrpcOnThreads(MethodDescriptor<Int32Value, Int32Value> method) implements GrpcEnds {
    @Override
    public ServerMethodDefinition<Int32Value, Int32Value> server() {
        return ServerMethodDefinition.create(method, (call, _) -> {
            call.sendHeaders(new Metadata());
            call.request(1);
            return echoes() ? new Echo(call) : new Counter(call);
        });
    }

    @Override
    public long sum(Channel channel, int count) throws Exception {
        return VirtualThreads.run(executor -> {
            if (!echoes()) {
                return readAll(ClientCalls.blockingV2ServerStreamingCall(
                        channel, method, CallOptions.DEFAULT, Int32Value.of(count)));
            }
            var call = ClientCalls.blockingBidiStreamingCall(channel, method, CallOptions.DEFAULT);
            var sum = executor.submit(() -> readAll(call));
            for (int i = 0; i < count; i++) {
                call.write(Int32Value.of(i));
            }
            call.halfClose();
            return sum.get();
        });
    }

    private static long readAll(BlockingClientCall<?, Int32Value> call) throws InterruptedException, StatusException {
        long sum = 0;
        for (Int32Value next = call.read(); next != null; next = call.read()) {
            sum += next.getValue();
        }
        return sum;
    }

    /** Sends as many numbers as it is asked for, while the transport takes them. */
    private static final class Counter extends ServerCall.Listener<Int32Value> {
        private final ServerCall<Int32Value, Int32Value> call;
        private int next;
        private int count;

        Counter(ServerCall<Int32Value, Int32Value> call) {
            this.call = call;
        }

        @Override
        public void onMessage(Int32Value asked) {
            count = asked.getValue();
            onReady();
        }

        @Override
        public void onReady() {
            while (next < count && call.isReady()) {
                call.sendMessage(Int32Value.of(next++));
                if (next == count) {
                    call.close(Status.OK, new Metadata());
                }
            }
        }
    }

    /** Asks for the next message once the transport can take its echo. */
    private static final class Echo extends ServerCall.Listener<Int32Value> {
        private final ServerCall<Int32Value, Int32Value> call;
        private boolean owesRequest;

        Echo(ServerCall<Int32Value, Int32Value> call) {
            this.call = call;
        }

        @Override
        public void onMessage(Int32Value message) {
            call.sendMessage(message);
            owesRequest = true;
            onReady();
        }

        @Override
        public void onReady() {
            if (owesRequest && call.isReady()) {
                owesRequest = false;
                call.request(1);
            }
        }

        @Override
        public void onHalfClose() {
            call.close(Status.OK, new Metadata());
        }
    }
}
