package dev.weft.soak;

import dev.weft.Start;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;

/**
 * The soak of one setup, in cycles of waves.
 *
 * <p>A wave ends only when all its rounds have. So sooner or later a round whose wake-up was lost is alone, and no
 * other round's work can stir the scheduler and hide the loss.
 */
final class Run {
    private static final Duration PROGRESS_PERIOD = Duration.ofSeconds(30);

    private final Options options;
    private final Choices choices;
    private final SharedFixtures fixtures = new SharedFixtures();
    private final Watchdog watchdog;
    private final LeakCheck leakCheck;
    private final long start = System.nanoTime();

    private Run(Options options) {
        this.options = options;
        this.choices = new Choices(options.seed());
        this.watchdog = new Watchdog(options.patience());
        this.leakCheck = new LeakCheck(fixtures, options.patience());
    }

    static void main(String[] arguments) throws InterruptedException {
        Options options = Options.parse(arguments);
        System.out.println(Setup.current() + ", seed " + options.seed());
        if (!options.setups().equals(List.of(Setup.current()))) {
            Violation.report("this JVM did not give the setup that was asked for: " + options.setups());
        }
        Thread.setDefaultUncaughtExceptionHandler(Failures::uncaught);
        var run = new Run(options);
        Violation violation =
                run.watchdog.watch(Thread.ofPlatform().name("soak-run").daemon().start(run::soak));
        System.out.print(violation == null ? Coverage.summary() : violation.describe(Setup.current()));
        System.exit(violation == null ? 0 : 1);
    }

    private void soak() {
        if (options.round().isPresent()) {
            replay(options.round().getAsLong());
        } else {
            cycles();
        }
        printProgress();
    }

    private void replay(long seed) {
        do {
            wave(4, Collections.nCopies(4, seed));
        } while (hasTime());
    }

    private void cycles() {
        Duration nextProgress = PROGRESS_PERIOD;
        cycle(1);
        while (hasTime()) {
            if (elapsed().compareTo(nextProgress) > 0) {
                printProgress();
                nextProgress = elapsed().plus(PROGRESS_PERIOD);
            }
            cycle(10);
        }
        // How far a stormy round gets depends on timing, so a short run may have missed something rare by chance.
        for (int tries = 0; tries < 20 && !Coverage.neverDone().isEmpty(); tries++) {
            wave(4, seeds(100, RoundKind.STORMY));
        }
        if (!Coverage.neverDone().isEmpty()) {
            Violation.report("never exercised: " + Coverage.neverDone());
        }
    }

    /** The first pass is always made, so that what a short run does is the same on a machine of any speed. */
    private void cycle(int passes) {
        for (int pass = 0; pass == 0 || (pass < passes && hasTime()); pass++) {
            wave(3, seeds(2, RoundKind.HEAVY));
            wave(8, seeds(160, RoundKind.STORMY, RoundKind.STORMY, RoundKind.CALM));
            wave(4, seeds(40, RoundKind.CALM));
            wave(1, seeds(20, RoundKind.CALM, RoundKind.STORMY));
        }
        wave(1, seeds(2, RoundKind.STEADY, RoundKind.SLEEPY));
        leakCheck.check();
    }

    private List<Long> seeds(int count, RoundKind... inTurn) {
        return IntStream.range(0, count)
                .mapToObj(i -> inTurn[i % inTurn.length].seed(choices))
                .toList();
    }

    /** Plays the rounds, so many at once. */
    private void wave(int atOnce, List<Long> seeds) {
        try (ExecutorService lanes = Executors.newFixedThreadPool(
                atOnce, Thread.ofPlatform().name("soak-lane").daemon().factory())) {
            seeds.forEach(seed -> lanes.execute(() -> play(new Round(Plan.of(seed), fixtures))));
        }
    }

    private void play(Round round) {
        watchdog.add(round);
        try {
            round.play();
        } catch (InterruptedException stray) {
            round.fail("a thread that only cancels jobs was interrupted", stray);
        }
        watchdog.remove(round);
        leakCheck.expectCollected(round);
    }

    private void printProgress() {
        System.out.printf(
                Locale.ROOT,
                "  %d:%02d  %,d rounds, %,d coroutines, %,d elements, %,d failures; %s%n",
                elapsed().toMinutes(),
                elapsed().toSecondsPart(),
                Coverage.total(RoundKind.values()),
                Coverage.total(Start.values()),
                Coverage.total(TrackedElement.End.values()),
                Coverage.total(Failures.Kind.values()),
                leakCheck);
    }

    private boolean hasTime() {
        return elapsed().compareTo(options.time()) < 0;
    }

    private Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - start);
    }
}
