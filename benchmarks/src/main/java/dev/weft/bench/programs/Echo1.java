package dev.weft.bench.programs;

/** The cores are mostly idle, so this shows how soon a sleeping worker wakes. */
public final class Echo1 extends Echoes {
    public Echo1() {
        super("One client of two echoing peers", 1);
    }
}
