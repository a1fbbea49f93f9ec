package dev.weft.bench.programs;

/** A few clients for each core. */
public final class Echo16 extends Echoes {
    public Echo16() {
        super("16 clients of two echoing peers", 16);
    }
}
