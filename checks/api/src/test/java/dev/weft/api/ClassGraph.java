package dev.weft.api;

import com.tngtech.archunit.core.domain.JavaClass;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Which of some top-level classes use which. */
final class ClassGraph {
    private final Map<String, Set<String>> uses = new HashMap<>();

    ClassGraph(Iterable<JavaClass> classes) {
        for (JavaClass type : classes) {
            Set<String> used = uses.computeIfAbsent(topLevel(type), _ -> new HashSet<>());
            type.getDirectDependenciesFromSelf().forEach(dependency -> used.add(topLevel(dependency.getTargetClass())));
        }
        uses.values().forEach(used -> used.retainAll(uses.keySet()));
    }

    Set<String> classes() {
        return uses.keySet();
    }

    /** The classes that this one reaches, and that reach it in turn. */
    Set<String> cycleAround(String name) {
        Set<String> cycle = reachedFrom(name);
        cycle.removeIf(other -> !reachedFrom(other).contains(name));
        return cycle;
    }

    private Set<String> reachedFrom(String name) {
        Set<String> reached = new TreeSet<>();
        var pending = new ArrayDeque<>(uses.get(name));
        while (pending.poll() instanceof String next) {
            if (reached.add(next)) {
                pending.addAll(uses.get(next));
            }
        }
        return reached;
    }

    private static String topLevel(JavaClass type) {
        return type.getBaseComponentType().getName().replaceFirst("\\$.*", "");
    }
}
