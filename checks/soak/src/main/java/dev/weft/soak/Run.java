package dev.weft.soak;

import dev.weft.Start;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The soak of one setup, in cycles of waves.
 *
 * <p>A wave ends only when all its rounds have. So sooner or later a round whose wake-up was lost is alone, and no
 * other round's work can stir the scheduler and hide the loss.
 */
final class Run {
    private static final Duration PROGRESS_PERIOD = Duration.ofSeconds(30);

    /** A timed operation mostly waits, so it takes many at once to keep the cores busy. */
    private static final int TIMED_LANES = 16;

    private static final int TIMED_ROUNDS_PER_WAVE = 480;

    /** How many operations of each timed kind an ordinary pass makes. */
    private static final int TIMED_PER_PASS = 20;

    private final Options options;
    private final Choices choices;
    private final SharedFixtures fixtures = new SharedFixtures();
    private final Watchdog watchdog;
    private final LeakCheck leakCheck;
    private final long start = System.nanoTime();
    private Duration nextProgress = PROGRESS_PERIOD;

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
        System.out.print(violation == null ? run.summary() : violation.describe(Setup.current()));
        System.exit(violation == null ? 0 : 1);
    }

    private void soak() {
        if (options.round().isPresent()) {
            replay(options.round().getAsLong());
        } else if (options.timedRound().isPresent()) {
            replayTimed(TimedPlan.of(options.timedRound().getAsLong()));
        } else if (options.timed().isPresent()) {
            onlyTimed(options.timed().getAsLong());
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

    private void replayTimed(TimedPlan plan) {
        do {
            inLanes(
                    TIMED_LANES,
                    Collections.nCopies(TIMED_LANES, () -> play(new TimedRound(plan, plan.op().perRound))));
        } while (hasTime() && Violation.first() == null);
    }

    private void onlyTimed(long operations) {
        List<TimedOp> kinds = options.kinds();
        long left = operations;
        while (left > 0 && Violation.first() == null) {
            if (isProgressDue()) {
                leakCheck.check();
                printProgress();
            }
            List<Runnable> rounds = new ArrayList<>();
            while (left > 0 && rounds.size() < TIMED_ROUNDS_PER_WAVE) {
                TimedOp op = kinds.get(rounds.size() % kinds.size());
                int count = (int) Math.min(left, op.perRound);
                rounds.add(timedRound(op, count));
                left -= count;
            }
            inLanes(TIMED_LANES, rounds);
        }
        leakCheck.check();
    }

    private void cycles() {
        cycle(1);
        while (hasTime()) {
            if (isProgressDue()) {
                printProgress();
            }
            cycle(10);
        }
        // How far a stormy round gets depends on timing, so a short run may have missed something rare by chance.
        for (int tries = 0; tries < 20 && !Coverage.neverDone().isEmpty(); tries++) {
            wave(4, seeds(100, RoundKind.STORMY));
            timedWave();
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
            timedWave();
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
        inLanes(
                atOnce,
                seeds.stream()
                        .<Runnable>map(seed -> () -> play(new Round(Plan.of(seed), fixtures)))
                        .toList());
    }

    /** Plays a short round of each timed kind. */
    private void timedWave() {
        inLanes(
                8,
                Stream.of(TimedOp.values())
                        .map(op -> timedRound(op, TIMED_PER_PASS))
                        .toList());
    }

    private Runnable timedRound(TimedOp op, int operations) {
        TimedPlan plan = TimedPlan.draw(op, choices);
        return () -> play(new TimedRound(plan, operations));
    }

    private static void inLanes(int atOnce, List<Runnable> rounds) {
        try (ExecutorService lanes = Executors.newFixedThreadPool(
                atOnce, Thread.ofPlatform().name("soak-lane").daemon().factory())) {
            rounds.forEach(lanes::execute);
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

    private void play(TimedRound round) {
        watchdog.add(round);
        round.play();
        watchdog.remove(round);
        leakCheck.expectCollected(round);
    }

    private boolean isOnlyTimed() {
        return options.timed().isPresent() || options.timedRound().isPresent();
    }

    private String summary() {
        return isOnlyTimed() ? TimedTally.table() : Coverage.summary();
    }

    private boolean isProgressDue() {
        return elapsed().compareTo(nextProgress) > 0;
    }

    private void printProgress() {
        System.out.printf(
                Locale.ROOT,
                "  %d:%02d  %s%s; %s%n",
                elapsed().toMinutes(),
                elapsed().toSecondsPart(),
                isOnlyTimed() ? "" : progressOfRounds(),
                TimedTally.progress(),
                leakCheck);
        nextProgress = elapsed().plus(PROGRESS_PERIOD);
    }

    private static String progressOfRounds() {
        return String.format(
                Locale.ROOT,
                "%,d rounds, %,d coroutines, %,d elements, %,d failures, ",
                Coverage.total(RoundKind.values()),
                Coverage.total(Start.values()),
                Coverage.total(TrackedElement.End.values()),
                Coverage.total(Failures.Kind.values()));
    }

    private boolean hasTime() {
        return elapsed().compareTo(options.time()) < 0;
    }

    private Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - start);
    }
}
