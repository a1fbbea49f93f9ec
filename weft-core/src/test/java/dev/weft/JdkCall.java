package dev.weft;

import static dev.weft.JdkCall.Effect.CLOSES;
import static dev.weft.JdkCall.Effect.GOES_ON;
import static dev.weft.JdkCall.Effect.GOES_ON_THEN_CLOSES;
import static dev.weft.JdkCall.Effect.RETURNS;
import static dev.weft.JdkCall.Effect.THROWS;

import java.util.Locale;

/** The JDK's blocking calls, and what an interrupt does to each. The guide shows this table. */
@SuppressWarnings("ImmutableEnumChecker") // the openers have no state
enum JdkCall {
    SOCKET_READ("`Socket`: read", CLOSES, GOES_ON, "`socket::close`", StalledSockets::read),
    SOCKET_WRITE("`Socket`: write", CLOSES, GOES_ON, "`socket::close`", StalledSockets::write),
    ACCEPT("`ServerSocket.accept`", CLOSES, GOES_ON, "`server::close`", StalledSockets::accept),
    DATAGRAM("`DatagramSocket.receive`", CLOSES, GOES_ON, "`socket::close`", StalledSockets::receive),
    TLS_HANDSHAKE("`SSLSocket`: handshake", CLOSES, GOES_ON, "Close the plain socket beneath", StalledTls::handshake),
    TLS_READ("`SSLSocket`: read", CLOSES, GOES_ON, "Close the plain socket beneath", StalledTls::read),
    TLS_WRITE("`SSLSocket`: write", CLOSES, GOES_ON, "Close the plain socket beneath", StalledTls::write),

    CHANNEL_READ("`SocketChannel.read`", CLOSES, CLOSES, "", StalledSockets::channelRead),
    CHANNEL_WRITE("`SocketChannel.write`", CLOSES, CLOSES, "", StalledSockets::channelWrite),
    CHANNEL_ACCEPT("`ServerSocketChannel.accept`", CLOSES, CLOSES, "", StalledSockets::channelAccept),
    SELECT("`Selector.select`", RETURNS, RETURNS, "", StalledFiles::select),

    HTTP_CLIENT_SEND("`HttpClient.send`", THROWS, THROWS, "", StalledHttp::send),
    HTTP_CLIENT_BODY("`HttpClient`: read a streamed body", CLOSES, CLOSES, "", StalledHttp::streamedBody),
    URL_RESPONSE(
            "`HttpURLConnection`: await the response",
            CLOSES,
            GOES_ON,
            "`connection::disconnect`",
            StalledHttp::urlResponse),
    URL_BODY("`HttpURLConnection`: read the body", CLOSES, GOES_ON, "", StalledHttp::urlBody),
    URL_CHANNEL(
            "`Channels.newChannel(url.openStream())`: read", CLOSES, GOES_ON_THEN_CLOSES, "", StalledHttp::urlChannel),

    FILE_CHANNEL("`FileChannel`: read, write", CLOSES, CLOSES, "", StalledFiles::fileChannel),
    FILE_LOCK("`FileChannel.lock`", GOES_ON_THEN_CLOSES, CLOSES, "", StalledFiles::fileLock),
    RANDOM_ACCESS_FILE("`RandomAccessFile`: read, write", GOES_ON, GOES_ON, "", StalledFiles::randomAccess),
    PIPE("`Pipe.SourceChannel.read`", CLOSES, CLOSES, "", StalledFiles::pipe),
    PIPED_STREAM("`PipedInputStream.read`", THROWS, THROWS, "", StalledFiles::pipedStream),
    PROCESS_WAIT("`Process.waitFor`", THROWS, THROWS, "`process::destroy`", StalledFiles::processEnd),
    PROCESS_OUTPUT("`Process`: read its output", GOES_ON, GOES_ON, "`process::destroy`", StalledFiles::processOutput),

    QUEUE_TAKE("`BlockingQueue.take`", THROWS, THROWS, "", _ -> StalledLocks.take()),
    LATCH("`CountDownLatch.await`", THROWS, THROWS, "", _ -> StalledLocks.latch()),
    FUTURE_GET("`Future.get`", THROWS, THROWS, "", _ -> StalledLocks.get()),
    FUTURE_JOIN("`CompletableFuture.join`", GOES_ON, GOES_ON, "`() -> future.cancel(true)`", _ -> StalledLocks.join()),
    LOCK_INTERRUPTIBLY("`Lock.lockInterruptibly`", THROWS, THROWS, "", _ -> StalledLocks.lockInterruptibly()),
    LOCK("`Lock.lock`", GOES_ON, GOES_ON, "", _ -> StalledLocks.lock()),
    OBJECT_WAIT("`Object.wait`", THROWS, THROWS, "", _ -> StalledLocks.objectWait()),
    SYNCHRONIZED("Entering `synchronized`", GOES_ON, GOES_ON, "", _ -> StalledLocks.monitorEntry());

    enum Effect {
        THROWS,
        RETURNS,
        CLOSES,
        GOES_ON,
        GOES_ON_THEN_CLOSES;

        boolean endsTheCall() {
            return compareTo(GOES_ON) < 0;
        }

        boolean harmsOthers() {
            return this == CLOSES || this == GOES_ON_THEN_CLOSES;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace("_then", ", then").replace('_', ' ');
        }
    }

    interface Opener {
        Stalled open(Resources resources) throws Exception;
    }

    final Effect onVirtualThread;
    final Effect onPlatformThread;
    final Opener opener;

    private final String title;
    private final String hook;

    JdkCall(String title, Effect onVirtualThread, Effect onPlatformThread, String hook, Opener opener) {
        this.title = title;
        this.onVirtualThread = onVirtualThread;
        this.onPlatformThread = onPlatformThread;
        this.hook = hook;
        this.opener = opener;
    }

    boolean hasHook() {
        return !hook.isEmpty();
    }

    String asMarkdownRow() {
        return "| %s | %s | %s | %s|".formatted(title, onVirtualThread, onPlatformThread, hasHook() ? hook + " " : "");
    }
}
