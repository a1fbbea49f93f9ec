package dev.weft.bench.server;

import java.io.Closeable;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** The load, on the calling thread. Each client has one connection, and asks again as soon as it has its answer. */
final class Clients {
    /** How long after the end an answer may come before it counts as lost. */
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private static final class Client {
        final Wire wire;
        long request;
        long askedAt;

        Client(Wire wire) {
            this.wire = wire;
        }
    }

    private final Tally tally;
    private long requests;
    private int waiting;

    private Clients(Tally tally) {
        this.tally = tally;
    }

    static Tally run(SocketAddress server, int count, Duration warmup, Duration window) throws IOException {
        Selector selector = Selector.open();
        try (Closeable _ = () -> Wire.closeAll(selector)) {
            var all = new ArrayList<Client>();
            for (int i = 0; i < count; i++) {
                var channel = SocketChannel.open(server);
                new Link(channel.socket()).call(0); // makes the server connect to its back ends before the clock starts
                all.add(new Client(new Wire(channel)));
                channel.register(selector, SelectionKey.OP_READ, all.getLast());
            }
            var tally = new Tally(System.nanoTime() + warmup.toNanos(), window);
            new Clients(tally).drive(selector, all);
            return tally;
        }
    }

    private void drive(Selector selector, List<Client> all) throws IOException {
        for (Client client : all) {
            ask(client);
        }
        waiting = all.size();
        while (waiting > 0 && !tally.isOver(System.nanoTime() - PATIENCE.toNanos())) {
            selector.select(100);
            for (SelectionKey key : selector.selectedKeys()) {
                if (!carryOn((Client) key.attachment())) {
                    key.channel().close();
                    waiting--;
                }
            }
            selector.selectedKeys().clear();
        }
        tally.lost(waiting);
    }

    /** Takes the client's answer, if it is there, and asks again. Returns false if the client is done. */
    private boolean carryOn(Client client) {
        try {
            OptionalLong answer = client.wire.poll();
            if (answer.isEmpty()) {
                return true;
            }
            long now = System.nanoTime();
            tally.answered(client.askedAt, now, answer.getAsLong(), BackEnds.sumFor(client.request));
            if (tally.isOver(now)) {
                return false;
            }
            ask(client);
            return true;
        } catch (IOException _) {
            tally.lost(1);
            return false;
        }
    }

    private void ask(Client client) throws IOException {
        client.request = ++requests;
        client.askedAt = System.nanoTime();
        client.wire.send(client.request);
    }
}
