package dev.weft.soak;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.stream.Stream;

/** The command line. The time is that of each setup. */
record Options(List<Setup> setups, Duration time, long seed, OptionalLong round, Duration patience) {
    static final String USAGE = """
            Usage: ./soak [minutes] [options]

            Runs random programs on Weft and checks its promises. The minutes (default 2) are divided among the
            setups: both schedulers, each with 1, 2 and 16 carriers. Every setup runs one whole cycle at least,
            which takes some ten seconds.

              --scheduler tuned|jdk  Only this scheduler: Weft's own (with the flag), or the JDK's
              --carriers N[,N...]    These numbers of carriers
              --seed N               The seed of the run, which decides the seeds of its rounds (default: random)
              --round N              Print the plan of the round with this seed, and run only that, again and again
              --patience SECONDS     How long a round may stand still before it counts as hung (default 60)
              --help                 This text

            The exit status is 1 if a promise was broken, and 2 if the arguments are wrong.
            """;

    /** Throws {@link IllegalArgumentException}, with a message for the user, if the arguments are wrong. */
    static Options parse(String... arguments) {
        List<Boolean> schedulers = List.of(true, false);
        List<Integer> carriers = List.of(1, 2, 16);
        String minutes = null;
        long seed = new Choices(System.nanoTime()).seed();
        OptionalLong round = OptionalLong.empty();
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
                case "--patience" -> patience = number(word, value(word, rest), 5, 86_400);
                default -> {
                    if (word.startsWith("--") || minutes != null) {
                        throw new IllegalArgumentException("unknown argument '" + word + "'");
                    }
                    minutes = word;
                }
            }
        }
        List<Setup> setups = new ArrayList<>();
        for (boolean tuned : schedulers) {
            carriers.forEach(count -> setups.add(new Setup(tuned, count)));
        }
        Duration time = time(minutes == null ? "2" : minutes).dividedBy(setups.size());
        return new Options(setups, time, seed, round, Duration.ofSeconds(patience));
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
