package dev.weft;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.Pipe;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** Files, pipes and processes that keep their caller waiting. */
final class StalledFiles {
    private StalledFiles() {}

    static Stalled fileChannel(Resources resources) throws IOException {
        FileChannel file = resources.own(FileChannel.open(resources.file(), READ, WRITE));
        return repeating(() -> {
            file.write(ByteBuffer.allocate(1), 0);
            file.read(ByteBuffer.allocate(1), 0);
        });
    }

    static Stalled randomAccess(Resources resources) throws IOException {
        var file = resources.own(new RandomAccessFile(resources.file().toFile(), "rw"));
        return repeating(() -> {
            file.seek(0);
            file.write(new byte[1]);
            file.read(new byte[1]);
        });
    }

    static Stalled fileLock(Resources resources) throws IOException {
        Path path = resources.file();
        FileChannel file = resources.own(FileChannel.open(path, WRITE));
        Holder.ask(path.toString());
        var nextRegion = new AtomicLong(); // the locks of one JVM may not overlap
        resources.own(() -> Holder.ask(""));
        return new Stalled(
                () -> file.lock(nextRegion.getAndIncrement(), 1, false).release(), () -> Holder.ask(""));
    }

    static Stalled pipe(Resources resources) throws IOException {
        Pipe pipe = openPipe(resources);
        return new Stalled(() -> pipe.source().read(ByteBuffer.allocate(1)), pipe.sink()::close);
    }

    static Stalled select(Resources resources) throws IOException {
        Pipe pipe = openPipe(resources);
        Selector selector = resources.own(Selector.open());
        pipe.source().configureBlocking(false).register(selector, SelectionKey.OP_READ);
        return new Stalled(selector::select, pipe.sink()::close);
    }

    static Stalled pipedStream(Resources resources) throws IOException {
        var out = resources.own(new PipedOutputStream());
        var in = new PipedInputStream(out);
        return new Stalled(in::read, out::close);
    }

    static Stalled processEnd(Resources resources) throws IOException {
        Process process = waitingForInput(resources);
        return new Stalled(process::waitFor, process.getOutputStream()::close).abortedBy(process::destroy);
    }

    static Stalled processOutput(Resources resources) throws IOException {
        Process process = waitingForInput(resources);
        return new Stalled(process.getInputStream()::read, process.getOutputStream()::close)
                .abortedBy(process::destroy);
    }

    /** A disk cannot be made to stall, so the call is made again and again. */
    private static Stalled repeating(Action<?> call) {
        var released = new AtomicBoolean();
        Action<?> loop = () -> {
            do {
                call.run();
                BlockedScope.Probe.countAsBlocked();
                LockSupport.parkNanos(1); // on the JDK's scheduler, two such loops would keep two carriers
            } while (!released.get());
        };
        return new Stalled(loop, () -> released.set(true));
    }

    private static Pipe openPipe(Resources resources) throws IOException {
        Pipe pipe = Pipe.open();
        resources.own(pipe.source());
        resources.own(pipe.sink());
        return pipe;
    }

    /** Every system has a {@code sort}, which prints nothing until its input has ended. */
    private static Process waitingForInput(Resources resources) throws IOException {
        Process process = new ProcessBuilder("sort").start();
        resources.own(() -> process.destroyForcibly().waitFor());
        return process;
    }

    /** Another JVM, as only that can make {@code FileChannel.lock} block. It ends with this one. */
    static final class Holder {
        private static Process process;

        /** Has it let go of its file, and lock this one unless the name is empty. */
        static synchronized void ask(String file) throws IOException {
            if (process == null) {
                String java =
                        Path.of(System.getProperty("java.home"), "bin", "java").toString();
                process = new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), Holder.class.getName())
                        .start();
            }
            process.outputWriter().append(file).append('\n').flush();
            assertThat(process.inputReader().readLine()).isEqualTo("done");
        }

        static void main() throws IOException {
            FileChannel held = null;
            for (String file = IO.readln(); file != null; file = IO.readln()) {
                if (held != null) {
                    held.close();
                }
                if (!file.isEmpty()) {
                    held = FileChannel.open(Path.of(file), WRITE).lock().channel();
                }
                IO.println("done");
            }
        }
    }
}
