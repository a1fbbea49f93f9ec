package dev.weft.linearizability;

/**
 * How far Lincheck searches. It tries every schedule with one thread switch before any with two, and so on.
 *
 * @param threads how many threads a random scenario has
 * @param operations how many operations each of them calls
 * @param scenarios how many random scenarios each subject gets
 * @param randomSchedules how many schedules each of those gets
 * @param writtenSchedules how many schedules a scenario gets that a test spells out
 */
record Depth(int threads, int operations, int scenarios, int randomSchedules, int writtenSchedules) {
    private static final Depth QUICK = new Depth(2, 3, 4, 15, 30);
    private static final Depth DEEP = new Depth(3, 2, 15, 200, 600);
    private static final Depth STRESS = new Depth(3, 3, 100, 500, 10_000);

    static Depth chosen() {
        if (Boolean.getBoolean("weft.stress")) {
            return STRESS;
        }
        return Boolean.getBoolean("weft.deep") ? DEEP : QUICK;
    }
}
