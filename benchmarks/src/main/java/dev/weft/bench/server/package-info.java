/** A loopback server for each contender, and the clients and back ends that they all share. */
@NullMarked
package dev.weft.bench.server;

import org.jspecify.annotations.NullMarked;
