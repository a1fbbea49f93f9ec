package dev.weft.bench.server;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitAll;
import static dev.weft.Coroutines.withTimeoutOrNull;

import dev.weft.Action;
import dev.weft.CoroutineScope;
import dev.weft.Deferred;
import dev.weft.bench.Scopes;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The server in Java. Its contenders differ only in how they start work and wait for it. */
abstract sealed class BlockingServer implements Closeable {
    private final List<SocketAddress> backEnds;
    final Duration timeout;

    BlockingServer(List<SocketAddress> backEnds, Duration timeout) {
        this.backEnds = backEnds;
        this.timeout = timeout;
    }

    abstract void start(Action<Exception> work);

    /** Calls the back ends concurrently and adds up their answers. Returns null if that takes too long. */
    abstract @Nullable Long sum(List<Link> links, long request) throws Exception;

    BlockingServer listen(ServerSocket listener) {
        start(() -> {
            try (listener) {
                while (true) {
                    Socket client = listener.accept();
                    start(() -> serve(client));
                }
            }
        });
        return this;
    }

    private void serve(Socket socket) throws Exception {
        var links = new ArrayList<Link>();
        try (var client = new Link(socket)) {
            while (true) {
                long request = client.read();
                while (links.size() < backEnds.size()) {
                    links.add(Link.to(backEnds.get(links.size())));
                }
                Long sum = sum(links, request);
                if (sum == null) {
                    hangUp(links);
                }
                client.write(sum == null ? Wire.TIMED_OUT : sum);
            }
        } catch (EOFException _) {
            // The client has left, or will count the closed connection as an error.
        } finally {
            hangUp(links);
        }
    }

    private static void hangUp(List<Link> links) throws IOException {
        while (!links.isEmpty()) {
            links.removeLast().close();
        }
    }

    static final class OnWeft extends BlockingServer {
        private final CoroutineScope scope = CoroutineScope.supervised();

        OnWeft(List<SocketAddress> backEnds, Duration timeout) {
            super(backEnds, timeout);
        }

        @Override
        void start(Action<Exception> work) {
            scope.launch(work);
        }

        @Override
        @Nullable
        Long sum(List<Link> links, long request) {
            return withTimeoutOrNull(timeout, () -> {
                var calls = new ArrayList<Deferred<Long>>();
                links.forEach(link -> calls.add(async(() -> link.call(request))));
                long sum = 0;
                for (long answer : awaitAll(calls)) {
                    sum += answer;
                }
                return sum;
            });
        }

        @Override
        public void close() {
            scope.close();
        }
    }

    static sealed class OnThreads extends BlockingServer {
        private final ExecutorService executor = Executors.newVirtualThreadPerTaskExecutor();

        OnThreads(List<SocketAddress> backEnds, Duration timeout) {
            super(backEnds, timeout);
        }

        @Override
        void start(Action<Exception> work) {
            var _ = executor.submit(() -> {
                work.run();
                return true;
            });
        }

        @Override
        @Nullable
        Long sum(List<Link> links, long request) throws Exception {
            long sum = 0;
            for (Future<Long> call :
                    executor.invokeAll(calls(links, request), timeout.toNanos(), TimeUnit.NANOSECONDS)) {
                if (call.isCancelled()) {
                    return null;
                }
                sum += call.get();
            }
            return sum;
        }

        @Override
        public void close() {
            executor.shutdownNow();
            executor.close();
        }

        static List<Callable<Long>> calls(List<Link> links, long request) {
            var calls = new ArrayList<Callable<Long>>();
            links.forEach(link -> calls.add(() -> link.call(request)));
            return calls;
        }
    }

    static final class InScopes extends OnThreads {
        InScopes(List<SocketAddress> backEnds, Duration timeout) {
            super(backEnds, timeout);
        }

        @Override
        @Nullable
        Long sum(List<Link> links, long request) throws InterruptedException {
            return Scopes.sumWithin(timeout, calls(links, request));
        }
    }
}
