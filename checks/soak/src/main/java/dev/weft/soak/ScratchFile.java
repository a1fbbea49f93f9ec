package dev.weft.soak;

import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The file of a timed round, for one caller at a time. It is made on demand. */
final class ScratchFile implements Closeable {
    private @Nullable Path path;
    private @Nullable FileChannel channel;

    Path path() throws IOException {
        if (path == null) {
            path = Files.createTempFile("weft-soak", null);
        }
        return path;
    }

    long size() throws IOException {
        return Files.size(path());
    }

    /** The present channel, or a new one if that was closed. */
    FileChannel channel() throws IOException {
        if (channel == null || !channel.isOpen()) {
            channel = FileChannel.open(path(), WRITE);
        }
        return channel;
    }

    @Override
    public void close() throws IOException {
        if (channel != null) {
            channel.close();
        }
        if (path != null) {
            Files.delete(path);
        }
    }
}
