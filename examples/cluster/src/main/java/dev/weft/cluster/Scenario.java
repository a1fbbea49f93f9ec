package dev.weft.cluster;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeoutOrNull;

import dev.weft.Job;
import dev.weft.flow.Flow;
import io.grpc.Server;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Sends payments through two workers, kills one a third of the way, and then checks the ledger. */
final class Scenario {
    private static final int ACCOUNTS = 100;
    private static final int PAYMENTS_EACH = 20;
    private static final int PAYMENTS = ACCOUNTS * PAYMENTS_EACH;
    private static final int REFUSED = 3;
    private static final String LOOPBACK = "127.0.0.1";
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Ledger ledger = new Ledger();
    private final String bootstrap;
    private final Duration sessionTimeout;

    Scenario(String bootstrap, Duration sessionTimeout) {
        this.bootstrap = bootstrap;
        this.sessionTimeout = sessionTimeout;
    }

    /** Returns whether every payment was booked, in its order, or else became a dead letter. */
    boolean run() throws IOException {
        Set<String> deadLetters;
        Server server = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.ofLiteral(LOOPBACK), 0))
                .addService(ledger)
                .build()
                .start();
        try (var topic = new PaymentTopic(bootstrap)) {
            String ledgerAddress = LOOPBACK + ":" + server.getPort();
            say("Topic %s has %d partitions, at %s.", topic.name(), PaymentTopic.PARTITIONS, bootstrap);
            say("The ledger, a gRPC service, is at %s.", ledgerAddress);
            var arguments = List.of(bootstrap, topic.name(), String.valueOf(sessionTimeout.toMillis()), ledgerAddress);
            try (var victim = new WorkerProcess("A", arguments);
                    var survivor = new WorkerProcess("B", arguments)) {
                say("Workers A and B are starting, as processes %s and %s.", victim.pid(), survivor.pid());
                play(topic, victim, survivor);
                if (!survivor.drain()) {
                    throw new IOException("worker B did not drain");
                }
                say("Worker B has drained, and left the group.");
            }
            deadLetters = topic.readDeadLetters();
        } finally {
            server.shutdownNow();
        }
        say("Dead letters: %s.", deadLetters);
        if (deadLetters.size() != REFUSED) {
            throw new IOException("the dead letters should be the " + REFUSED + " payments of the closed account");
        }
        return check(ledger.totals(), PAYMENTS);
    }

    private void play(PaymentTopic topic, WorkerProcess victim, WorkerProcess survivor) throws IOException {
        var workers = List.of(victim, survivor);
        until("both workers have partitions", workers, () -> topic.busyMembers() == 2);
        say("Sending %,d payments for %d accounts, and %d for a closed one.", PAYMENTS, ACCOUNTS, REFUSED);
        coroutineScope(() -> {
            launch(() -> topic.send(
                    IntStream.range(0, ACCOUNTS).mapToObj(i -> "account " + i).toList(), PAYMENTS_EACH));
            launch(() -> topic.send(List.of(Ledger.CLOSED_ACCOUNT), REFUSED));
            Job progress = launch(() -> Flow.interval(Duration.ofSeconds(1)).collect(_ -> showProgress(topic)));
            until("a third is booked", workers, () -> {
                var totals = ledger.totals();
                return totals.booked() >= PAYMENTS / 3 && totals.byWorker().containsKey(victim.name());
            });
            victim.kill();
            say(
                    "Killed worker A. After %d s of silence the broker gives its partitions to B.",
                    sessionTimeout.toSeconds());

            // The broker says when the work is over, so a payment that was committed but not booked shows as lost.
            until("all is committed", workers, () -> topic.committed() == PAYMENTS + REFUSED);
            progress.cancel();
        });
        showProgress(topic);
    }

    private void showProgress(PaymentTopic topic) {
        long committed = topic.committed();
        var totals = ledger.totals();
        String shares = totals.byWorker().entrySet().stream()
                .map(share -> String.format(Locale.ROOT, "   by %s %,5d", share.getKey(), share.getValue()))
                .collect(Collectors.joining());
        say("  committed %,5d   booked %,5d%s", committed, totals.booked(), shares);
    }

    static boolean check(Ledger.Totals totals, int sent) {
        int lost = sent - totals.booked();
        say("Sent %,d, booked %,d, lost %,d, out of order %,d.", sent, totals.booked(), lost, totals.outOfOrder());
        say("%,d came twice, as they were done but not yet committed. The ledger booked them once.", totals.repeated());
        boolean passed = lost == 0 && totals.outOfOrder() == 0;
        IO.println(
                passed ? "Nothing was lost, and every account's payments were booked in order." : "The check FAILED.");
        return passed;
    }

    private static void until(String goal, List<WorkerProcess> workers, BooleanSupplier condition) throws IOException {
        Boolean reached = withTimeoutOrNull(PATIENCE, () -> {
            while (!condition.getAsBoolean()) {
                for (WorkerProcess worker : workers) {
                    worker.checkAlive();
                }
                delay(100);
            }
            return true;
        });
        if (reached == null) {
            throw new IOException("gave up after waiting " + PATIENCE.toSeconds() + " s until " + goal);
        }
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static void say(String format, Object... arguments) {
        IO.println(String.format(Locale.ROOT, format, arguments));
    }
}
