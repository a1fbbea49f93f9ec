package dev.weft.soak;

import dev.weft.Dispatchers;
import java.util.List;

/** A scheduler and its number of carriers. Both are fixed when a JVM starts. */
record Setup(boolean tuned, int carriers) {
    private static final String TUNED_CARRIERS = "weft.carriers";
    private static final String JDK_CARRIERS = "jdk.virtualThreadScheduler.parallelism";

    static Setup current() {
        boolean tuned = Dispatchers.isTuned();
        int processors = Runtime.getRuntime().availableProcessors();
        return new Setup(tuned, Integer.getInteger(tuned ? TUNED_CARRIERS : JDK_CARRIERS, processors));
    }

    List<String> jvmOptions() {
        return tuned
                ? List.of("--add-opens=java.base/java.lang=ALL-UNNAMED", "-D" + TUNED_CARRIERS + "=" + carriers)
                : List.of("-D" + JDK_CARRIERS + "=" + carriers);
    }

    /** The options of {@code ./soak} that choose this setup. */
    String arguments() {
        return "--scheduler " + (tuned ? "tuned" : "jdk") + " --carriers " + carriers;
    }

    @Override
    public String toString() {
        return (tuned ? "tuned scheduler, " : "JDK scheduler, ")
                + carriers
                + (carriers == 1 ? " carrier" : " carriers");
    }
}
