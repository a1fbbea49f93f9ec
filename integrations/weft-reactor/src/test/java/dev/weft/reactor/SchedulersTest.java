package dev.weft.reactor;

import static dev.weft.Coroutines.*;
import static dev.weft.reactor.Reactor.*;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.runTest;
import static java.util.concurrent.TimeUnit.HOURS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CoroutineScope;
import dev.weft.Dispatcher;
import dev.weft.Dispatchers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;

@Timeout(20)
class SchedulersTest {
    @AutoClose("dispose")
    private final Scheduler loop = Schedulers.newSingle("loop");

    @AutoClose("dispose")
    private final Scheduler elastic = Schedulers.newBoundedElastic(1, 100, "elastic");

    private final List<String> log = new ArrayList<>();

    @Test
    void workerRunsTasksOneAtATimeAndInOrderEvenIfTheyWait() {
        for (Dispatcher dispatcher : List.of(Dispatchers.DEFAULT, Dispatchers.UNCONFINED)) {
            Scheduler.Worker worker = asScheduler(dispatcher).createWorker();
            Flux<Integer> steps = Flux.create(sink -> {
                for (int i = 0; i < 1000; i += 2) {
                    int step = i;
                    worker.schedule(() -> {
                        sink.next(step);
                        yieldNow();
                        sink.next(step + 1);
                    });
                }
                worker.schedule(sink::complete);
            });
            StepVerifier.create(steps)
                    .expectNextSequence(Flux.range(0, 1000).collectList().block())
                    .verifyComplete();
        }
    }

    @Test
    void operatorsRunOnADispatcher() {
        Scheduler scheduler = asScheduler(Dispatchers.DEFAULT);
        StepVerifier.create(Flux.range(0, 2000)
                        .subscribeOn(scheduler)
                        .publishOn(scheduler, 8)
                        .filter(_ -> Thread.currentThread().isVirtual()))
                .expectNextCount(2000)
                .verifyComplete();
    }

    @Test
    void delaysFollowTheVirtualClock() {
        runTest(() -> {
            Scheduler scheduler = asScheduler(Dispatchers.DEFAULT);
            Reactor.await(Mono.delay(Duration.ofHours(1), scheduler));
            asFlow(Flux.interval(Duration.ofHours(2), scheduler).take(3))
                    .collect(tick -> log.add(tick + " at " + currentTime().toHours()));
            assertThat(log).containsExactly("0 at 3", "1 at 5", "2 at 7");
        });
    }

    @Test
    void disposalDropsTasksAndRefusesNewOnes() {
        runTest(() -> {
            Scheduler scheduler = asScheduler(Dispatchers.DEFAULT);
            Scheduler.Worker first = scheduler.createWorker();
            Scheduler.Worker second = scheduler.createWorker();
            scheduler.schedule(() -> log.add("task"), 1, HOURS).dispose();
            first.schedule(() -> log.add("first"), 1, HOURS);
            second.schedulePeriodically(() -> log.add("second"), 1, 2, HOURS);
            first.dispose();
            delay(Duration.ofHours(2));
            scheduler.dispose();
            delay(Duration.ofHours(9));
            assertThat(log).containsExactly("second");
            assertThatThrownBy(() -> second.schedule(() -> {})).isInstanceOf(RejectedExecutionException.class);
            assertThatThrownBy(() -> scheduler.schedule(() -> {})).isInstanceOf(RejectedExecutionException.class);
        });
    }

    @Test
    void taskThatDisposesOfItsOwnWorkerFinishes() {
        runTest(() -> {
            Scheduler.Worker worker = asScheduler(Dispatchers.DEFAULT).createWorker();
            worker.schedule(() -> {
                worker.dispose();
                delay(1);
                log.add("finished");
            });
            delay(2);
            assertThat(log).containsExactly("finished");
        });
    }

    @Test
    void failingTaskIsReportedAndItsWorkerGoesOn() {
        var failure = new IllegalStateException("task");
        var reported = new CompletableFuture<Throwable>();
        var before = Thread.getDefaultUncaughtExceptionHandler();
        Thread.setDefaultUncaughtExceptionHandler((_, thrown) -> reported.complete(thrown));
        try {
            Scheduler.Worker worker = asScheduler(Dispatchers.DEFAULT).createWorker();
            worker.schedule(() -> {
                throw failure;
            });
            StepVerifier.create(Mono.create(sink -> worker.schedule(sink::success)))
                    .verifyComplete();
            assertThat(reported.join()).isSameAs(failure);
        } finally {
            Thread.setDefaultUncaughtExceptionHandler(before);
        }
    }

    @Test
    void blockingCoroutineLeavesANonBlockingThreadFree() {
        StepVerifier.create(mono(
                        asDispatcher(loop),
                        () -> Mono.just("free").subscribeOn(loop).block()))
                .expectNext("free")
                .verifyComplete();
    }

    @Test
    void oneThreadAdmitsOneCoroutineAtATime() {
        for (Scheduler scheduler : List.of(loop, elastic)) {
            var running = new AtomicInteger();
            Mono<Integer> crowd = mono(asDispatcher(scheduler), () -> {
                running.incrementAndGet();
                Thread.sleep(1);
                return running.getAndDecrement();
            });
            StepVerifier.create(Flux.range(0, 30).flatMap(_ -> crowd).distinct())
                    .expectNext(1)
                    .verifyComplete();
        }
    }

    @Test
    void disposalFailsACoroutineThatIsQueuedForATurn() {
        var never = new CompletableFuture<Boolean>();
        loop.schedule(never::join);
        var result = CoroutineScope.global().async(asDispatcher(loop), () -> "ran");
        loop.dispose();
        never.complete(true);
        StepVerifier.create(asMono(result)).verifyError(RejectedExecutionException.class);
    }

    @Test
    void nowIsVirtualInATestAndTheWallClockOutside() {
        Scheduler madeBefore = asScheduler(Dispatchers.DEFAULT);
        runTest(() -> {
            Scheduler scheduler = asScheduler(Dispatchers.DEFAULT);
            var stamps =
                    Flux.interval(Duration.ofSeconds(10), scheduler).take(2).timestamp(scheduler);
            assertThat(Reactor.asFlow(stamps.map(stamp -> stamp.getT1())).toList())
                    .containsExactly(10_000L, 20_000L);
            assertThat(madeBefore.now(TimeUnit.SECONDS)).isEqualTo(20);
        });
        long before = System.currentTimeMillis();
        assertThat(madeBefore.now(TimeUnit.MILLISECONDS)).isBetween(before, System.currentTimeMillis());
    }
}
