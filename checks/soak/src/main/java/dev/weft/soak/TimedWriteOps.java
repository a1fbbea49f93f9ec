package dev.weft.soak;

import static java.nio.file.StandardOpenOption.APPEND;

import dev.weft.Action;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Timed writes to real sockets and files. What was done is read from the other end, or from the file's size. */
final class TimedWriteOps {
    /** So short that a write to a socket never has to block. */
    private static final int LENGTH = 16;

    /** Follows a timed write on its connection, and differs from its bytes, which are zero. */
    private static final int END_MARK = 1;

    private static final List<Work> WORK_BEFORE = List.of(Work.NONE, Work.COMPUTE, Work.JOIN, Work.DELAY);

    private TimedWriteOps() {}

    static void socket(TimedCall call) throws Exception {
        Loopback.Connection connection = call.round.loopback.connection(false);
        OutputStream out = connection.near().getOutputStream();
        runWrite(call, () -> out.write(new byte[LENGTH]));
        requireResultOfStream(call, arrived(connection));
    }

    static void socketChannel(TimedCall call) throws Exception {
        Loopback.Connection connection = call.round.loopback.connection(true);
        runWrite(call, () -> connection.near().getChannel().write(ByteBuffer.allocate(LENGTH)));
        call.requireResultOfInterruptibleCall(arrived(connection) == LENGTH, "the bytes were written");
    }

    static void file(TimedCall call) throws Exception {
        Path path = call.round.file.path();
        long before = call.round.file.size();
        if (call.choices.oneIn(2)) {
            runWrite(call, () -> Files.write(path, new byte[LENGTH], APPEND));
        } else {
            try (var out = new FileOutputStream(path.toFile(), true)) {
                runWrite(call, () -> out.write(new byte[LENGTH]));
            }
        }
        requireResultOfStream(call, call.round.file.size() - before);
    }

    static void fileChannel(TimedCall call) throws Exception {
        FileChannel channel = call.round.file.channel();
        long before = call.round.file.size();
        runWrite(call, () -> channel.write(ByteBuffer.allocate(LENGTH), before));
        call.requireResultOfInterruptibleCall(call.round.file.size() - before == LENGTH, "the bytes were written");
    }

    private static void runWrite(TimedCall call, Action<IOException> write) throws Exception {
        Work before = call.choices.pick(WORK_BEFORE);
        call.run(() -> {
            before.perform(call);
            write.run();
            return true;
        });
    }

    /** A stream's write is sent no interrupt, and so has none to race, unless the machine stalls it for long. */
    private static void requireResultOfStream(TimedCall call, long written) {
        call.require(written == 0 || written == LENGTH, "a part of the bytes was written");
        if (call.outlastedHeldBackInterrupt()) {
            call.requireResultOfInterruptibleCall(written > 0, "the bytes were written");
        } else {
            call.requireResultExactlyIf(written > 0, "the bytes were written");
        }
    }

    /** Counts the bytes that reach the far end, up to a mark, or up to the end if an interrupt closed the near one. */
    private static int arrived(Loopback.Connection connection) throws IOException {
        if (!connection.near().isClosed()) {
            connection.near().getOutputStream().write(END_MARK);
        }
        InputStream in = connection.far().getInputStream();
        byte[] buffer = new byte[LENGTH + 1];
        int count = 0;
        for (int read = in.read(buffer); read > 0; read = in.read(buffer)) {
            count += read;
            if (buffer[read - 1] == END_MARK) {
                return count - 1;
            }
        }
        return count;
    }
}
