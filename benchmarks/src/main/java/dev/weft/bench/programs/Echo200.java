package dev.weft.bench.programs;

/** Far more clients than cores, so there is always work in the queues. */
public final class Echo200 extends Echoes {
    public Echo200() {
        super("200 clients of two echoing peers", 200);
    }
}
