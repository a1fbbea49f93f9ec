package dev.weft.channel;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.yieldNow;
import static dev.weft.channel.Select.onReceive;
import static dev.weft.channel.Select.onReceiveCatching;
import static dev.weft.channel.Select.onSend;
import static dev.weft.channel.Select.onTimeout;
import static dev.weft.channel.Select.select;
import static dev.weft.channel.Select.selectUnbiased;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.CancelledError;
import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.Seeds;
import dev.weft.ThrowingConsumer;
import java.time.Duration;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Races on real threads: briefly by default, at length under {@code -Dweft.stress=true}. */
@Tag("deep")
class ChannelStressTest extends ChannelFixture {
    private static final Duration LENGTH = STRESS ? ofSeconds(20) : ofMillis(400);
    private static final Duration STUCK = ofSeconds(20);

    @RegisterExtension
    final Seeds seeds = new Seeds();

    private void repeat(ThrowingConsumer<SplittableRandom, ?> round) {
        long end = System.nanoTime() + LENGTH.toNanos();
        do {
            var random = seeds.nextRound();
            runBlocking(() -> {
                withTimeout(STUCK, () -> {
                    launch(Dispatchers.DEFAULT, () -> round.accept(random));
                });
            });
        } while (System.nanoTime() - end < 0);
    }

    /** Two channels, and the fate of each element that was made for them. */
    private static final class Traffic {
        private static final int ELEMENTS = 2000;

        final AtomicInteger made = new AtomicInteger();
        final Queue<Integer> settled = new ConcurrentLinkedQueue<>();
        final Channel<Integer> left;
        final Channel<Integer> right;

        Traffic(Kind kind) {
            left = kind.create(settled::add);
            right = kind.create(settled::add);
        }

        Channel<Integer> either(SplittableRandom random) {
            return random.nextInt(2) == 0 ? left : right;
        }

        boolean isBusy() {
            return made.get() < ELEMENTS;
        }

        void send(SplittableRandom random) {
            int element = made.getAndIncrement();
            switch (random.nextInt(4)) {
                case 0 -> {
                    if (!either(random).trySend(element)) {
                        settled.add(element);
                    }
                }
                case 1 -> offerInSelect(element, random);
                default -> either(random).send(element);
            }
        }

        private void offerInSelect(int element, SplittableRandom random) {
            try {
                selectUnbiased(
                        onSend(left, element, () -> true),
                        onSend(right, element, () -> true),
                        onReceiveCatching(either(random), result -> settle(result) && settled.add(element)),
                        onTimeout(Duration.ofNanos(random.nextInt(50_000)), () -> settled.add(element)));
            } catch (CancelledError noClauseWasChosen) {
                settled.add(element);
                throw noClauseWasChosen;
            }
        }

        void receive(SplittableRandom random) {
            switch (random.nextInt(4)) {
                case 0 -> settle(either(random).tryReceive());
                case 1 -> settled.add(either(random).receive());
                case 2 -> settle(either(random).receiveCatching());
                default -> select(onReceive(right, settled::add), onReceiveCatching(left, this::settle));
            }
        }

        private boolean settle(ChannelResult<Integer> result) {
            if (result instanceof ChannelResult.Value<Integer>(var element)) {
                settled.add(element);
            }
            return true;
        }

        /** Repeats the step until it meets the end of a channel. */
        void work(Runnable step) {
            try {
                while (isBusy() && !(left.isClosedForSend() && right.isClosedForSend())) {
                    step.run();
                }
            } catch (ClosedChannelException | CancellationException ended) {
                assertThat(left.isClosedForSend() || right.isClosedForSend()).isTrue();
            }
        }

        Job startWorker(int slot, SplittableRandom random) {
            return launch(() -> work(slot % 2 == 0 ? () -> send(random) : () -> receive(random)));
        }

        void assertEachSettledOnce() {
            int[] times = new int[made.get()];
            settled.forEach(element -> times[element]++);
            assertThat(IntStream.range(0, times.length)
                            .filter(element -> times[element] != 1)
                            .mapToObj(element -> element + " settled " + times[element] + " times"))
                    .isEmpty();
        }
    }

    @EveryKind
    void eachElementIsSettledOnceUnderRandomCancellationAndClosing(Kind kind) {
        repeat(random -> {
            var traffic = new Traffic(kind);
            coroutineScope(() -> {
                Job[] workers = IntStream.range(0, 8)
                        .mapToObj(slot -> traffic.startWorker(slot, random.split()))
                        .toArray(Job[]::new);
                int closeAt = random.nextInt(Traffic.ELEMENTS);
                while (traffic.made.get() < closeAt) {
                    int slot = random.nextInt(workers.length);
                    workers[slot].cancelAndJoin();
                    workers[slot] = traffic.startWorker(slot, random.split());
                    yieldNow();
                }
                traffic.either(random).close();
                traffic.left.cancel();
                traffic.right.cancel();
            });
            traffic.assertEachSettledOnce();
        });
    }

    @BoundedKinds
    void interruptedThreadsLoseNothing(Kind kind) {
        repeat(random -> {
            Queue<Integer> settled = new ConcurrentLinkedQueue<>();
            Channel<Integer> channel = kind.create(settled::add);
            Runnable sender = () -> {
                for (int element : upTo(300)) {
                    try {
                        channel.send(element);
                    } catch (CancellationException _) {
                        Thread.interrupted();
                    }
                }
                channel.close();
            };
            Thread thread = (random.nextInt(2) == 0 ? Thread.ofPlatform().daemon() : Thread.ofVirtual()).start(sender);
            for (int element : channel) {
                settled.add(element);
                if (random.nextInt(3) == 0) {
                    thread.interrupt();
                }
            }
            thread.join();
            assertThat(settled.stream().sorted().toList()).isEqualTo(upTo(300));
        });
    }

    /** With no cancellation or timeout to free it, a wait that misses its wake-up stays stuck. */
    @BoundedKinds
    void selectsOnBothSidesMissNoWakeUp(Kind kind) {
        repeat(_ -> {
            var left = open(kind);
            var right = open(kind);
            Queue<Integer> received = new ConcurrentLinkedQueue<>();
            coroutineScope(() -> {
                for (int pair : upTo(4)) {
                    launch(() -> upTo(250).stream()
                            .map(n -> n * 4 + pair)
                            .forEach(n -> selectUnbiased(onSend(left, n, () -> 0), onSend(right, n, () -> 0))));
                    launch(() -> upTo(250)
                            .forEach(_ -> select(onReceive(right, received::add), onReceive(left, received::add))));
                }
            });
            assertThat(received.stream().sorted().toList()).isEqualTo(upTo(1000));
        });
    }
}
