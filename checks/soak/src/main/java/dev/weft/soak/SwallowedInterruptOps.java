package dev.weft.soak;

import static dev.weft.Coroutines.await;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.weft.Task;
import java.io.IOException;
import java.net.Socket;
import java.nio.channels.FileChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Scanner;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Timed blocks that return normally, with a part of their result, when an interrupt ends their blocking call. Half of
 * the calls would never end by themselves, and the others end at about their timeout.
 */
final class SwallowedInterruptOps {
    private static final String FIRST_PART = "one\ntwo\n";
    private static final String LAST_PART = "three\n";

    private SwallowedInterruptOps() {}

    static void scanner(TimedCall call) throws Exception {
        // On a platform thread an interrupt ends the reads of a channel, but not those of a plain socket.
        boolean withChannel = call.choices.oneIn(2) || !Thread.currentThread().isVirtual();
        Loopback.Connection connection = call.round.loopback.reconnect(withChannel);
        var scanner = new Scanner(connection.near().getInputStream(), US_ASCII);
        readFromSlowPeer(
                call, connection.far(), (FIRST_PART + LAST_PART).lines().toList(), () -> {
                    List<String> lines = new ArrayList<>();
                    while (scanner.hasNextLine()) {
                        lines.add(scanner.nextLine());
                    }
                    return lines;
                });
    }

    static void transferFrom(TimedCall call) throws Exception {
        Loopback.Connection connection = call.round.loopback.reconnect(true);
        FileChannel file = call.round.file.channel();
        long length = (FIRST_PART + LAST_PART).length();
        readFromSlowPeer(
                call,
                connection.far(),
                length,
                () -> file.transferFrom(connection.near().getChannel(), 0, length));
    }

    static void sleep(TimedCall call) throws Exception {
        Duration time = call.choices.oneIn(2) ? SharedFixtures.NEVER : call.someTime();
        runAndCompare(call, "slept", () -> {
            try {
                Thread.sleep(time);
                return "slept";
            } catch (InterruptedException swallowed) {
                Thread.currentThread().interrupt();
                return "interrupted";
            }
        });
    }

    private static <T> void readFromSlowPeer(TimedCall call, Socket far, T whole, Task<T, Exception> read)
            throws Exception {
        far.getOutputStream().write(FIRST_PART.getBytes(US_ASCII));
        boolean stalls = call.choices.oneIn(2);
        CompletableFuture<Boolean> peer = call.peer(() -> !stalls && sendLastPart(far));
        runAndCompare(call, whole, read);
        await(peer);
    }

    /** Returns false if an interrupt has closed the other end. */
    private static boolean sendLastPart(Socket far) {
        try {
            far.getOutputStream().write(LAST_PART.getBytes(US_ASCII));
            far.shutdownOutput();
            return true;
        } catch (IOException reset) {
            return false;
        }
    }

    private static <T> void runAndCompare(TimedCall call, T whole, Task<T, Exception> block) throws Exception {
        var wasWhole = new AtomicBoolean();
        T result = call.run(() -> {
            T made = block.call();
            wasWhole.set(made.equals(whole));
            return made;
        });
        if (result != null && !result.equals(whole)) {
            call.fail("the caller was given '" + result + "' as if it were all of '" + whole + "'");
        }
        call.requireResultOfInterruptibleCall(wasWhole.get(), "the block ran to its end");
    }
}
