package dev.weft.sync;

import dev.weft.internal.kernel.runner.Caller;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The known holders of a lock, each as often as it has acquired. The lock's own lock guards it. */
final class Holders {
    /** One hold is kept apart, so that a lock with a single holder needs no map. */
    private @Nullable Caller single;

    private @Nullable Map<Caller, Integer> others;
    private int holds;

    int holds() {
        return holds;
    }

    boolean contains(Caller caller) {
        return caller.equals(single) || (others != null && others.containsKey(caller));
    }

    void add(Caller caller) {
        if (single == null) {
            single = caller;
        } else {
            if (others == null) {
                others = new LinkedHashMap<>();
            }
            others.merge(caller, 1, Integer::sum);
        }
        holds++;
    }

    /** Takes away one of the caller's holds. Returns false if it has none. */
    boolean remove(Caller caller) {
        if (caller.equals(single)) {
            single = null;
        } else if (others != null && others.containsKey(caller)) {
            others.computeIfPresent(caller, (_, count) -> count == 1 ? null : count - 1);
        } else {
            return false;
        }
        if (--holds == 0) {
            others = null;
        }
        return true;
    }

    void clear() {
        single = null;
        others = null;
        holds = 0;
    }

    /** Up to {@code limit} of them, each once. */
    List<Caller> list(int limit) {
        List<Caller> callers = new ArrayList<>();
        if (single != null) {
            callers.add(single);
        }
        if (others != null) {
            others.keySet().stream()
                    .filter(caller -> !caller.equals(single))
                    .limit(limit - callers.size())
                    .forEach(callers::add);
        }
        return callers;
    }
}
