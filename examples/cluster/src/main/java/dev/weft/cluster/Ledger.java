package dev.weft.cluster;

import static dev.weft.Coroutines.delay;

import dev.weft.cluster.rpc.LedgerGrpc;
import dev.weft.cluster.rpc.Payment;
import dev.weft.cluster.rpc.Receipt;
import dev.weft.grpc.Rpc;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** The gRPC service. It books each payment once, and notes those that come twice or too early. */
final class Ledger extends LedgerGrpc.LedgerImplBase {
    /** Stands for a database. */
    private static final Duration WORK = Duration.ofMillis(40);

    /** It refuses the payments of this account. */
    static final String CLOSED_ACCOUNT = "closed";

    record Totals(int booked, int repeated, int outOfOrder, Map<String, Integer> byWorker) {}

    private final Map<String, BitSet> accounts = new HashMap<>();
    private final Map<String, Integer> byWorker = new TreeMap<>();
    private int booked;
    private int repeated;
    private int outOfOrder;

    @Override
    public void book(Payment payment, StreamObserver<Receipt> observer) {
        Rpc.respond(observer, () -> {
            delay(WORK);
            if (payment.getAccount().equals(CLOSED_ACCOUNT)) {
                throw Status.FAILED_PRECONDITION
                        .withDescription("the account is closed")
                        .asException();
            }
            enter(payment);
            return Receipt.getDefaultInstance();
        });
    }

    synchronized void enter(Payment payment) {
        BitSet numbers = accounts.computeIfAbsent(payment.getAccount(), _ -> new BitSet());
        if (numbers.get(payment.getNumber())) {
            repeated++;
            return;
        }
        if (numbers.nextClearBit(0) != payment.getNumber()) {
            outOfOrder++;
        }
        numbers.set(payment.getNumber());
        booked++;
        byWorker.merge(payment.getWorker(), 1, Integer::sum);
    }

    synchronized Totals totals() {
        return new Totals(booked, repeated, outOfOrder, new TreeMap<>(byWorker));
    }
}
