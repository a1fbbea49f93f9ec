package dev.weft;

/** Something that can be told to stop: a job, a scope, a subscription. */
@FunctionalInterface
public interface Cancellable {
    /** Tells it to stop, without waiting for that. Further calls do nothing. */
    void cancel();
}
