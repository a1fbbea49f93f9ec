package dev.weft;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;

/** A TLS connection over loopback, whose other end does nothing. */
record StalledTls(Socket plain, SSLSocket client, SSLSocket peer) {
    private static final String PASSWORD = "throwaway";
    private static final SSLSocketFactory SOCKETS = selfSigned();

    static Stalled handshake(Resources resources) throws IOException {
        StalledTls tls = connect(resources);
        return StalledSockets.reading(tls.client, tls.peer)
                .sharedWith(tls.client::startHandshake)
                .abortedBy(tls.plain::close);
    }

    static Stalled read(Resources resources) throws Exception {
        StalledTls tls = connect(resources).shakeHands();
        return StalledSockets.reading(tls.client, tls.peer).abortedBy(tls.plain::close);
    }

    static Stalled write(Resources resources) throws Exception {
        return read(resources).swapped();
    }

    private static StalledTls connect(Resources resources) throws IOException {
        var plain = new Socket();
        Socket accepted = StalledSockets.connect(resources, plain);
        String host = Resources.LOOPBACK.getHostAddress();
        return new StalledTls(plain, (SSLSocket) SOCKETS.createSocket(plain, host, plain.getPort(), true), (SSLSocket)
                SOCKETS.createSocket(accepted, null, true));
    }

    /** The client also reads a first byte, and with it whatever the server sends after the handshake. */
    private StalledTls shakeHands() throws Exception {
        var written = new CountDownLatch(1);
        Resources.peer(() -> {
            peer.getOutputStream().write(0);
            written.countDown();
        });
        StalledSockets.readOne(client.getInputStream());
        written.await();
        return this;
    }

    private static SSLSocketFactory selfSigned() {
        try {
            KeyStore store = newKeyStore();
            var keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(store, PASSWORD.toCharArray());
            var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(store);
            var context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
            return context.getSocketFactory();
        } catch (IOException | GeneralSecurityException | InterruptedException failure) {
            throw new AssertionError(failure);
        }
    }

    private static KeyStore newKeyStore() throws IOException, GeneralSecurityException, InterruptedException {
        Path folder = Files.createTempDirectory("weft-test");
        Path file = folder.resolve("keys.p12");
        var keytool = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
        keytool.command().addAll(List.of("-genkeypair -keyalg EC -groupname secp256r1 -dname CN=test".split(" ")));
        keytool.command().addAll(List.of("-keystore", file.toString(), "-storepass", PASSWORD));
        try {
            Process process = keytool.redirectErrorStream(true).start();
            String output = process.inputReader().readAllAsString();
            assertThat(process.waitFor()).as(output).isZero();
            return KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
        } finally {
            Files.deleteIfExists(file);
            Files.delete(folder);
        }
    }
}
