package dev.weft.soak;

import static dev.weft.Coroutines.ensureActive;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;

/** Blocking JDK calls in coroutines. */
final class BlockingOps {
    private static final int EXCHANGES = 8;

    private BlockingOps() {}

    static void sleep(Frame frame) throws InterruptedException {
        frame.keepTurn(() -> Thread.sleep(frame.choices.micros(3_000)));
    }

    static void queue(Frame frame) throws Exception {
        var queue = new SynchronousQueue<Integer>();
        inPairs(frame, (peer, side, number) -> {
            if (side == 0) {
                queue.put(number);
            } else {
                peer.require(queue.take() == number, "a blocking queue gave the wrong element");
            }
        });
    }

    static void monitor(Frame frame) throws Exception {
        int[] whoseTurn = {0};
        inPairs(frame, (_, side, _) -> {
            synchronized (whoseTurn) {
                while (whoseTurn[0] != side) {
                    whoseTurn.wait();
                }
                whoseTurn[0] = 1 - side;
                whoseTurn.notifyAll();
            }
        });
    }

    static void reentrantLock(Frame frame) throws Exception {
        var lock = new ReentrantLock();
        Condition changed = lock.newCondition();
        int[] whoseTurn = {0};
        inPairs(frame, (peer, side, _) -> {
            lock.lockInterruptibly();
            try {
                while (whoseTurn[0] != side) {
                    changed.await();
                }
                peer.pause(); // the lock is still this coroutine's after a wait
                whoseTurn[0] = 1 - side;
                changed.signal();
            } finally {
                lock.unlock();
            }
        });
    }

    static void file(Frame frame) throws IOException {
        String text = Long.toString(frame.choices.seed()).repeat(frame.choices.between(1, 2_000));
        frame.keepTurn(() -> {
            Path file = Files.createTempFile("weft-soak", null);
            try {
                Files.writeString(file, text);
                frame.require(Files.readString(file).equals(text), "a file has the wrong contents");
            } finally {
                Files.delete(file);
            }
        });
    }

    static void socket(Frame frame) throws Exception {
        try (ServerSocket server = listen();
                var client = new Socket(server.getInetAddress(), server.getLocalPort());
                Socket accepted = server.accept()) {
            client.setTcpNoDelay(true);
            client.setSoLinger(true, 0); // or a long run would use up the ports
            inPairs(frame, (peer, side, number) -> {
                try {
                    if (side == 0) {
                        client.getOutputStream().write(number);
                    } else if (accepted.getInputStream().read() != number) {
                        throw new SocketException("wrong byte, or none");
                    }
                } catch (SocketException broken) {
                    ensureActive(); // the interrupt of the other side closes the connection, and may come first
                    throw broken;
                }
            });
        }
    }

    static ServerSocket listen() throws IOException {
        return new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    }

    private interface Move {
        void make(Frame peer, int side, int number) throws Exception;
    }

    private static void inPairs(Frame frame, Move move) throws Exception {
        frame.scope(inner -> IntStream.of(0, 1)
                .forEach(side -> inner.spawnBlocking(peer -> {
                    for (int number = 0; number < EXCHANGES; number++) {
                        move.make(peer, side, number);
                        peer.pause();
                    }
                })));
    }
}
