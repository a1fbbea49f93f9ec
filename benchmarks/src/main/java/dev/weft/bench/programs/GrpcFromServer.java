package dev.weft.bench.programs;

import io.grpc.MethodDescriptor.MethodType;

/** The server makes the messages. */
public final class GrpcFromServer extends GrpcStreams {
    public GrpcFromServer() {
        super("gRPC stream from the server", MethodType.SERVER_STREAMING);
    }
}
