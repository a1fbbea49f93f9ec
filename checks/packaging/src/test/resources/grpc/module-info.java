module echo {
    requires dev.weft.grpc;
    requires io.grpc.netty.shaded;
}
