package dev.weft.bench.programs;

import dev.weft.bench.Cost;
import dev.weft.bench.Latencies;
import dev.weft.bench.Unit;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Clients that each ask again as soon as they have an answer, until the time is up. */
final class Load {
    /** One client's clock. It is asked before each request, and takes the time between two questions as a latency. */
    final class Client implements BooleanSupplier {
        private final LongStream.Builder latencies = LongStream.builder();
        private boolean hasAsked;
        private long askedAt;

        @Override
        public boolean getAsBoolean() {
            long now = System.nanoTime();
            boolean again = !hasAsked || now - end < 0;
            if (hasAsked) {
                latencies.add(now - askedAt);
            }
            hasAsked = true;
            askedAt = now;
            return again;
        }
    }

    /** The figures of one run. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Outcome(Cost cost, long[] latencies) {
        void report(DoubleConsumer report) {
            cost.per(latencies.length).report(Unit.MICROS, report);
            report.accept(Latencies.percentileMillis(99, LongStream.of(latencies)));
        }
    }

    private final List<Client> clients;
    private long end;

    Load(int clients) {
        this.clients = Stream.generate(Client::new).limit(clients).toList();
    }

    List<Client> clients() {
        return clients;
    }

    /** Call it once, with work that runs all the clients. */
    Outcome run(Duration time, Cost.Work work) throws Exception {
        end = System.nanoTime() + time.toNanos();
        Cost cost = Cost.of(work);
        return new Outcome(
                cost,
                clients.stream()
                        .flatMapToLong(client -> client.latencies.build())
                        .toArray());
    }
}
