package dev.weft.conformance;

import dev.weft.conformance.Operator.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A tree of flow operators.
 *
 * @param n the operator's count or size, from 1 to 4
 * @param salt the seed of its delays
 */
record Chain(Operator operator, int n, long salt, List<Chain> inputs) {
    private static final List<Operator> SOURCES =
            Arrays.stream(Operator.values()).filter(each -> each.arity == 0).toList();
    private static final List<Operator> PLAIN = Arrays.stream(Operator.values())
            .filter(each -> each.arity > 0 && each.kind == Kind.PLAIN)
            .toList();
    private static final List<Operator> CONCURRENT = Arrays.stream(Operator.values())
            .filter(each -> each.arity > 0 && each.kind != Kind.PLAIN)
            .toList();
    private static final List<Operator> WATCHING =
            PLAIN.stream().filter(Operator::watches).toList();
    private static final List<Operator> STOPPING = List.of(Operator.TAKE, Operator.FIRST, Operator.THROW);

    static Chain random(SplittableRandom random, int depth) {
        List<Operator> choices = depth == 0
                ? SOURCES
                : switch (random.nextInt(8)) {
                    case 0 -> List.of(Operator.SLOW);
                    case 1, 2 -> PLAIN;
                    case 3 -> WATCHING;
                    case 4 -> random.nextBoolean() ? STOPPING : List.of(Operator.SLOW_FINALLY);
                    default -> CONCURRENT;
                };
        Operator operator = choices.get(random.nextInt(choices.size()));
        List<Chain> inputs = new ArrayList<>();
        for (int i = 0; i < operator.arity; i++) {
            inputs.add(random(random, i == 0 ? depth - 1 : random.nextInt(Math.min(depth, 3))));
        }
        return new Chain(operator, random.nextInt(1, 5), random.nextLong(), inputs);
    }

    boolean mayFail() {
        return has(Operator::mayFail);
    }

    private boolean has(Predicate<Operator> wanted) {
        return wanted.test(operator) || inputs.stream().anyMatch(input -> input.has(wanted));
    }

    /** The chain as it is compared: clear of the differences in cleanup that the docs list, and of ties. */
    Chain comparable() {
        return withoutListedDifferences().withoutTies();
    }

    private Chain withoutListedDifferences() {
        List<Chain> changed = new ArrayList<>(inputs);
        changed.replaceAll(Chain::withoutListedDifferences);
        if (operator == Operator.TIMEOUT && has(each -> "awaitClose".equals(each.cleanup()))) {
            changed.set(0, changed.getFirst().then(Operator.MAP)); // fused, kotlinx never cancels the body's children
        }
        if (operator == Operator.ZIP
                && (inputs.getFirst().has(each -> each.kind != Kind.PLAIN)
                        || inputs.getLast().mayFail())) {
            changed.set(0, changed.getFirst().withoutCleanups()); // they differ in when and why the left flow stops
        }
        return operator.hasTwin()
                ? new Chain(operator, n, salt, changed)
                : new Chain(Operator.SLOW, n, salt, changed.subList(0, 1));
    }

    private Chain withoutCleanups() {
        Operator plain = operator.arity == 0 ? Operator.CHANNEL_FLOW : Operator.SLOW;
        return new Chain(
                operator.cleanup() != null || operator == Operator.PRODUCE_IN ? plain : operator,
                n,
                salt,
                inputs.stream().map(Chain::withoutCleanups).toList());
    }

    /** Adds delays wherever the result would depend on the order of two coroutines within one instant. */
    private Chain withoutTies() {
        List<Chain> spaced = new ArrayList<>();
        for (int i = 0; i < inputs.size(); i++) {
            Chain input = inputs.get(i).withoutTies();
            if (operator.racesOn(i)) {
                input = input.then(Operator.SLOW);
            }
            if (operator.watches()) {
                input = input.then(Operator.SLOW);
            }
            if (operator == Operator.ZIP || operator.watches()) {
                input = input.then(Operator.OWN_INSTANT_FOR_END);
            }
            boolean fuses = operator.kind == Kind.FUSING && input.operator.endsInChannel();
            if (operator.kind != Kind.PLAIN
                    && !fuses
                    && input.mayFail()
                    && input.has(each -> each.kind != Kind.PLAIN)) {
                // A failure may be queued behind a value already, and would race a stop at that value.
                input = input.then(Operator.OWN_INSTANT_FOR_VALUE);
            }
            if ((operator.kind != Kind.PLAIN || operator.watches()) && input.mayFail() && !fuses) {
                input = input.then(Operator.OWN_INSTANT_FOR_FAILURE);
            }
            spaced.add(input);
        }
        return new Chain(operator, n, salt, spaced);
    }

    Chain then(Operator next) {
        return new Chain(next, 1, new SplittableRandom(salt).nextLong(), List.of(this));
    }

    /** Every chain that has one operator replaced by one of its inputs. */
    List<Chain> smaller() {
        List<Chain> smaller = new ArrayList<>(inputs);
        for (int i = 0; i < inputs.size(); i++) {
            for (Chain input : inputs.get(i).smaller()) {
                List<Chain> changed = new ArrayList<>(inputs);
                changed.set(i, input);
                smaller.add(new Chain(operator, n, salt, changed));
            }
        }
        return smaller;
    }

    /** Tells this operator's events from those of its namesakes. */
    String label() {
        return operator + "#" + Long.toHexString(salt & 0xfff);
    }

    @Override
    public String toString() {
        String upstream = inputs.isEmpty() ? "" : inputs.getFirst() + ".";
        return upstream
                + operator
                + inputs.stream().skip(1).map(other -> ", " + other).collect(Collectors.joining("", "(" + n, ")"));
    }
}
