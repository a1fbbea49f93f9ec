package dev.weft.streams;

import java.util.concurrent.Flow.Subscriber;

/** A subscriber that can be told that a bug has ended its subscription. That is no error signal: the emitter gets it. */
interface Abortable {
    void abort(Throwable bug);

    /** A subscriber from outside has no other way to learn of the end than an error, and must not wait for ever. */
    static void abort(Subscriber<?> subscriber, Throwable bug) {
        if (subscriber instanceof Abortable own) {
            own.abort(bug);
        } else {
            subscriber.onError(bug);
        }
    }
}
