package dev.weft.bench;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.SequencedMap;
import java.util.Set;

/** The rows that some trials fill, in their order, each with its contenders. */
record Catalog(SequencedMap<Line, Set<String>> contenders) {
    static Catalog of(List<Trial> trials) {
        var contenders = new LinkedHashMap<Line, Set<String>>();
        for (Trial trial : trials) {
            for (Line line : trial.lines()) {
                contenders.computeIfAbsent(line, _ -> new LinkedHashSet<>()).add(trial.contender());
            }
        }
        return new Catalog(contenders);
    }

    Table emptyTable() {
        return new Table(mean -> contenders.entrySet().stream()
                .filter(row -> mean.covers(row.getKey()) && row.getValue().contains(mean.peer))
                .count());
    }

    /** Whether every contender of the row has run. */
    boolean isComplete(Result result) {
        return result.rounds().keySet().equals(contenders.get(result.line()));
    }
}
