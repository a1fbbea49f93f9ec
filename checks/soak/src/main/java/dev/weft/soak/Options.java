package dev.weft.soak;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The command line. The time and the number of timed operations are those of each setup. */
record Options(
        List<Setup> setups,
        Duration time,
        long seed,
        OptionalLong round,
        OptionalLong timed,
        List<TimedOp> kinds,
        OptionalLong timedRound,
        Duration patience) {
    static final String USAGE = """
            Usage: ./soak [minutes] [options]

            Runs random programs on Weft and checks its promises. The minutes (default 2) are divided among the
            setups: both schedulers, each with 1, 2 and 16 carriers. Every setup runs one whole cycle at least,
            which takes some ten seconds.

              --scheduler tuned|jdk  Only this scheduler: Weft's own (with the flag), or the JDK's
              --carriers N[,N...]    These numbers of carriers
              --seed N               The seed of the run, which decides the seeds of its rounds (default: random)
              --round N              Print the plan of the round with this seed, and run only that, again and again
              --timed N              Make only timed operations, N in all, in place of running for some minutes
              --kinds KIND[,KIND...] With --timed: only these kinds of operation
              --timed-round N        As --round, for a round of timed operations
              --patience SECONDS     How long a round may stand still before it counts as hung (default 60)
              --help                 This text

            The exit status is 1 if a promise was broken, and 2 if the arguments are wrong.

            The kinds of timed operation:
            """
            + Stream.of(TimedOp.values()).map(op -> "  " + op.argument() + "\n").collect(Collectors.joining());

    /** Throws {@link IllegalArgumentException}, with a message for the user, if the arguments are wrong. */
    static Options parse(String... arguments) {
        List<Boolean> schedulers = List.of(true, false);
        List<Integer> carriers = List.of(1, 2, 16);
        String minutes = null;
        long seed = new Choices(System.nanoTime()).seed();
        OptionalLong round = OptionalLong.empty();
        OptionalLong timed = OptionalLong.empty();
        List<TimedOp> kinds = null;
        OptionalLong timedRound = OptionalLong.empty();
        long patience = 60;
        Queue<String> rest = new ArrayDeque<>(List.of(arguments));
        while (!rest.isEmpty()) {
            String word = rest.remove();
            switch (word) {
                case "--scheduler" -> schedulers = List.of(isTuned(value(word, rest)));
                case "--carriers" ->
                    carriers = Stream.of(value(word, rest).split(",", -1))
                            .map(count -> (int) number(word, count, 1, 256))
                            .toList();
                case "--seed" -> seed = number(word, value(word, rest), 0, Long.MAX_VALUE);
                case "--round" -> round = OptionalLong.of(number(word, value(word, rest), 0, Long.MAX_VALUE));
                case "--timed" -> timed = OptionalLong.of(number(word, value(word, rest), 1, Long.MAX_VALUE));
                case "--kinds" ->
                    kinds = Stream.of(value(word, rest).split(",", -1))
                            .map(Options::kind)
                            .toList();
                case "--timed-round" ->
                    timedRound = OptionalLong.of(number(word, value(word, rest), 0, Long.MAX_VALUE));
                case "--patience" -> patience = number(word, value(word, rest), 5, 86_400);
                default -> {
                    if (word.startsWith("--") || minutes != null) {
                        throw new IllegalArgumentException("unknown argument '" + word + "'");
                    }
                    minutes = word;
                }
            }
        }
        if (Stream.of(round, timed, timedRound).filter(OptionalLong::isPresent).count() > 1) {
            throw new IllegalArgumentException("only one of --round, --timed and --timed-round can be given");
        }
        if (timed.isPresent() && minutes != null) {
            throw new IllegalArgumentException("--timed runs until its operations are made, and takes no minutes");
        }
        if (timed.isEmpty() && kinds != null) {
            throw new IllegalArgumentException("--kinds needs --timed");
        }
        List<Setup> setups = new ArrayList<>();
        for (boolean tuned : schedulers) {
            carriers.forEach(count -> setups.add(new Setup(tuned, count)));
        }
        Duration time = time(minutes == null ? "2" : minutes).dividedBy(setups.size());
        if (timed.isPresent()) {
            timed = OptionalLong.of(Math.ceilDiv(timed.getAsLong(), setups.size()));
        }
        return new Options(
                setups,
                time,
                seed,
                round,
                timed,
                kinds == null ? List.of(TimedOp.values()) : kinds,
                timedRound,
                Duration.ofSeconds(patience));
    }

    private static TimedOp kind(String name) {
        return Stream.of(TimedOp.values())
                .filter(op -> op.argument().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("--kinds has no kind '" + name + "'"));
    }

    private static String value(String option, Queue<String> rest) {
        if (rest.isEmpty()) {
            throw new IllegalArgumentException(option + " needs a value");
        }
        return rest.remove();
    }

    private static boolean isTuned(String scheduler) {
        return switch (scheduler) {
            case "tuned" -> true;
            case "jdk" -> false;
            default ->
                throw new IllegalArgumentException("--scheduler must be tuned or jdk, but was '" + scheduler + "'");
        };
    }

    private static Duration time(String minutes) {
        if (!minutes.matches("\\d{1,6}(\\.\\d+)?")) {
            throw new IllegalArgumentException("minutes must be a number such as 20 or 0.5, but was '" + minutes + "'");
        }
        return Duration.ofMillis(Math.round(Double.parseDouble(minutes) * 60_000));
    }

    private static long number(String option, String text, long least, long most) {
        String complaint = "%s must be a whole number from %d to %d, but was '%s'".formatted(option, least, most, text);
        try {
            long number = Long.parseLong(text);
            if (number < least || number > most) {
                throw new IllegalArgumentException(complaint);
            }
            return number;
        } catch (NumberFormatException notANumber) {
            throw new IllegalArgumentException(complaint, notANumber);
        }
    }
}
