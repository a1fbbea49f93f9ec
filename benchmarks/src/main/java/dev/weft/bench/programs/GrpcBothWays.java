package dev.weft.bench.programs;

import io.grpc.MethodDescriptor.MethodType;

/** The client makes the messages, and the server sends each back. */
public final class GrpcBothWays extends GrpcStreams {
    public GrpcBothWays() {
        super("gRPC stream both ways", MethodType.BIDI_STREAMING);
    }
}
