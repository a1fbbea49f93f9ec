package dev.weft.bench.server;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.SocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** Three services on one platform thread. Each multiplies a request by a factor of its own, at once. */
final class BackEnds implements Closeable {
    private static final List<Integer> FACTORS = List.of(1, 10, 100);
    static final int COUNT = FACTORS.size();

    private record Caller(Wire wire, int factor) {}

    private final Selector selector = Selector.open();
    private final List<SocketAddress> addresses = new ArrayList<>();
    private volatile boolean closed;

    BackEnds() throws IOException {
        for (int factor : FACTORS) {
            var listener = ServerSocketChannel.open().bind(Wire.ANY_LOOPBACK_PORT, Wire.BACKLOG);
            listener.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT, factor);
            addresses.add(listener.getLocalAddress());
        }
        Thread.ofPlatform().name("back-ends").daemon().start(this::serve);
    }

    /** What the answers of all three add up to. */
    static long sumFor(long request) {
        long sum = 0;
        for (int factor : FACTORS) {
            sum += factor * request;
        }
        return sum;
    }

    List<SocketAddress> addresses() {
        return addresses;
    }

    private void serve() {
        try (Closeable _ = () -> Wire.closeAll(selector)) {
            while (!closed) {
                selector.select();
                for (SelectionKey key : selector.selectedKeys()) {
                    if (key.attachment() instanceof Caller caller) {
                        answer(key, caller);
                    } else {
                        accept((ServerSocketChannel) key.channel(), (Integer) key.attachment());
                    }
                }
                selector.selectedKeys().clear();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void accept(ServerSocketChannel listener, int factor) throws IOException {
        for (SocketChannel channel = listener.accept(); channel != null; channel = listener.accept()) {
            channel.register(selector, SelectionKey.OP_READ, new Caller(new Wire(channel), factor));
        }
    }

    private static void answer(SelectionKey key, Caller caller) throws IOException {
        try {
            OptionalLong request = caller.wire().poll();
            if (request.isPresent()) {
                caller.wire().send(caller.factor() * request.getAsLong());
            }
        } catch (IOException _) {
            key.channel().close(); // The server hangs up after a timeout, and when its client has left.
        }
    }

    @Override
    public void close() {
        closed = true;
        selector.wakeup();
    }
}
