package dev.weft.soak;

import dev.weft.Start;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Counts how often each kind of thing has been done, so that the soak cannot quietly stop doing one. */
final class Coverage {
    private static final Map<String, List<Enum<?>>> GROUPS = new LinkedHashMap<>();
    private static final Map<Enum<?>, LongAdder> COUNTS = new ConcurrentHashMap<>();

    static {
        group("rounds", RoundKind.values());
        group("callers", Plan.Caller.values());
        group("entries", Plan.Entry.values());
        group("strikes", Plan.Strike.values());
        group("scopes", Step.Scope.Kind.values());
        group("builders", Step.Child.Builder.values());
        group("starts", Start.values());
        group("children", Step.Child.Fate.values());
        group("dispatchers", Place.values());
        group("operations", Op.values());
        group("channels", ChannelOps.Kind.values());
        group("sends", ChannelOps.Sending.values());
        group("receives", ChannelOps.Receiving.values());
        group("elements", TrackedElement.End.values());
        group("flow operators", FlowOps.Operator.values());
        group("endless waits", CancelOps.EndlessWait.values());
        group("dirt", Dirt.Kind.values());
        group("failures", Failures.Kind.values());
        group("timed kinds", TimedOp.values());
        group("timed callers", TimedPlan.Caller.values());
        group("timed outcomes", TimedCall.Outcome.values());
    }

    private Coverage() {}

    static <E extends Enum<E>> E count(E kind) {
        counter(kind).increment();
        return kind;
    }

    static long total(Enum<?>... kinds) {
        return Stream.of(kinds).mapToLong(kind -> counter(kind).sum()).sum();
    }

    static List<Enum<?>> neverDone() {
        return GROUPS.values().stream()
                .flatMap(List::stream)
                .filter(kind -> counter(kind).sum() == 0)
                .toList();
    }

    static String summary() {
        var text = new StringBuilder();
        GROUPS.forEach((title, kinds) -> text.append("  %-15s %s%n"
                .formatted(title, kinds.stream().map(Coverage::show).collect(Collectors.joining(", ")))));
        return text.toString();
    }

    private static String show(Enum<?> kind) {
        return kind.name().toLowerCase(Locale.ROOT).replace('_', ' ') + " " + counter(kind);
    }

    private static void group(String title, Enum<?>[] kinds) {
        GROUPS.put(title, List.of(kinds));
    }

    private static LongAdder counter(Enum<?> kind) {
        return COUNTS.computeIfAbsent(kind, _ -> new LongAdder());
    }
}
