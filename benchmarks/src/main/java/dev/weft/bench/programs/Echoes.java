package dev.weft.bench.programs;

import dev.weft.bench.Line;
import dev.weft.bench.Program;
import dev.weft.bench.ProgramLines;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;

/** Clients that each send a byte to two echoing peers at once, on loopback. The contender runs the peers too. */
abstract class Echoes implements Program {
    /** The warm-up comes in parts, so that the compiler has also seen how a run starts and ends. */
    private static final int WARM_UP_RUNS = 4;

    private final String title;
    private final int clients;

    Echoes(String title, int clients) {
        this.title = title;
        this.clients = clients;
    }

    @Override
    public List<Line> lines() {
        return ProgramLines.ofSockets(title);
    }

    @Override
    public void measure(String contender, Duration time, DoubleConsumer report) throws Exception {
        Library library = Library.of(contender);
        warmUp(library, clients, time);
        run(library, clients, time).report(report);
    }

    static void warmUp(Library library, int clients, Duration time) throws Exception {
        for (int i = 0; i < WARM_UP_RUNS; i++) {
            run(library, clients, time.dividedBy(WARM_UP_RUNS));
        }
    }

    static Load.Outcome run(Library library, int clients, Duration time) throws Exception {
        var load = new Load(clients);
        var callers = new ArrayList<Client>();
        var peers = new ArrayList<Callable<?>>();
        try (var listener = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
            for (BooleanSupplier clock : load.clients()) {
                callers.add(new Client(clock, connect(listener, peers), connect(listener, peers)));
            }
        }
        return load.run(time, () -> library.call(callers, peers));
    }

    private static Socket connect(ServerSocket listener, List<Callable<?>> peers) throws IOException {
        var near = new Socket(listener.getInetAddress(), listener.getLocalPort());
        Socket far = listener.accept();
        near.setTcpNoDelay(true);
        far.setTcpNoDelay(true);
        peers.add(() -> echo(far));
        return near;
    }

    private static boolean echo(Socket socket) throws IOException {
        try (socket) {
            var in = socket.getInputStream();
            var out = socket.getOutputStream();
            for (int next = in.read(); next >= 0; next = in.read()) {
                out.write(next);
            }
        }
        return true;
    }

    private record Client(BooleanSupplier clock, Socket one, Socket other) implements Caller {
        private static final int FIRST = 20;
        private static final int SECOND = 22;

        @Override
        public boolean asksAgain() {
            return clock.getAsBoolean();
        }

        @Override
        public int first() throws IOException {
            return ask(one, FIRST);
        }

        @Override
        public int second() throws IOException {
            return ask(other, SECOND);
        }

        @Override
        public void check(int sum) {
            if (sum != FIRST + SECOND) {
                throw new IllegalStateException("The echoes add up to " + sum);
            }
        }

        @Override
        public void close() throws IOException {
            try (one) {
                other.close();
            }
        }

        private static int ask(Socket socket, int question) throws IOException {
            socket.getOutputStream().write(question);
            return socket.getInputStream().read();
        }
    }
}
