import org.jspecify.annotations.NullMarked;

/** gRPC calls as coroutines, and their streams as flows. Start with {@link dev.weft.grpc.Rpc}. */
@NullMarked
module dev.weft.grpc {
    requires transitive dev.weft;
    requires transitive io.grpc;
    requires transitive io.grpc.stub;

    exports dev.weft.grpc;
}
