/** gRPC calls as coroutines, and their streams as flows. */
@NullMarked
package dev.weft.grpc;

import org.jspecify.annotations.NullMarked;
