package dev.weft.soak;

import static dev.weft.Coroutines.uninterrupted;
import static dev.weft.channel.Select.onAwait;
import static dev.weft.channel.Select.onReceive;
import static dev.weft.channel.Select.onTimeout;
import static dev.weft.channel.Select.selectUnbiased;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.weft.CompletableDeferred;
import dev.weft.CoroutineName;
import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.channel.Channel;
import dev.weft.channel.Clause;
import dev.weft.flow.MutableSharedFlow;
import dev.weft.flow.MutableStateFlow;
import dev.weft.sync.Mutex;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** What all rounds share and what outlives them. Whatever a round leaves behind in it is a leak. */
final class SharedFixtures {
    /** A timeout that is set but never expires. */
    static final Duration NEVER = Duration.ofDays(30);

    final CoroutineScope scope = CoroutineScope.supervised(new CoroutineName("fixtures"));
    /** Plain threads, for callbacks and futures. */
    final ExecutorService outsiders = Executors.newFixedThreadPool(
            2,
            Thread.ofPlatform()
                    .name("soak-outsider")
                    .inheritInheritableThreadLocals(false)
                    .daemon()
                    .factory());

    private final Channel<Runnable> requests = Channel.buffered(2);
    private final Channel<Boolean> silent = Channel.rendezvous();
    private final CompletableDeferred<Boolean> unfinished = CompletableDeferred.create();
    private final FileChannel file = temporaryFile();
    private final Mutex mutex = new Mutex();
    private final Gauge insideMutex = new Gauge("common mutex", 1);
    private final MutableStateFlow<Long> state = MutableStateFlow.of(0L);
    private final MutableSharedFlow<Long> events = MutableSharedFlow.create(0, 2);
    private final List<Job> residents = List.of(
            scope.launch(() -> requests.consumeEach(Runnable::run)),
            scope.launch(Start.UNDISPATCHED, () -> events.collect()),
            scope.launch(Start.UNDISPATCHED, () -> state.collect()));

    /** Selects among the clause and others that are never ready, from which the select must withdraw. */
    boolean selectAmongIdle(Clause<Boolean> clause) {
        return selectUnbiased(
                clause, onReceive(silent, _ -> false), onAwait(unfinished, _ -> false), onTimeout(NEVER, () -> false));
    }

    void ask(Frame frame) {
        CompletableDeferred<Frame> reply = CompletableDeferred.create();
        requests.send(() -> reply.complete(frame));
        frame.check();
        frame.require(reply.await().equals(frame), "a request got another's reply");
    }

    /** One interrupt would close the file for good. The writer is a child, as a strike may interrupt the caller. */
    void write(Frame frame) throws Exception {
        frame.scope(inner -> inner.spawnExposed(writer -> uninterrupted(() -> {
            for (int left = writer.choices.between(1, 16); left > 0; left--) {
                try {
                    file.write(ByteBuffer.allocate(64), 0);
                } catch (IOException closed) {
                    writer.round.fail("an interrupt reached the common file inside uninterrupted", closed);
                }
            }
        })));
    }

    void lock(Frame frame) {
        mutex.withLock(() -> insideMutex.hold(frame.round, 1, frame::pause));
    }

    void broadcast(Frame frame) throws Exception {
        frame.scope(inner -> {
            long next = state.value() + 1;
            inner.spawnExposed(_ -> state.first(value -> value >= next));
            long own = state.updateAndGet(value -> value + 1);
            // Undispatched, so that it has subscribed before the value is emitted.
            frame.round.expose(inner.start(
                    Step.Child.Builder.LAUNCH,
                    Start.UNDISPATCHED,
                    Place.DEFAULT,
                    _ -> events.first(value -> value == own)));
            events.emit(own);
        });
    }

    /** Whether, with no round running, all is as it was in the beginning. */
    boolean isAtRest() {
        return !mutex.isLocked()
                && scope.job().children().equals(residents)
                && events.subscriptionCount().value() == 1
                && state.subscriptionCount().value() == 1;
    }

    private static FileChannel temporaryFile() {
        try {
            return FileChannel.open(Files.createTempFile("weft-soak", null), WRITE, DELETE_ON_CLOSE);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
