package dev.weft;

/**
 * A resource on which a call blocks.
 *
 * @param call blocks until the release, and returns normally from then on for as long as the resource is unharmed
 * @param release does, once, what the call is waiting for
 * @param hook the resource's own way to abort the call
 * @param otherCall what a second coroutine does with the resource at the same time; it blocks too
 */
record Stalled(Action<?> call, Action<?> release, Action<?> hook, Action<?> otherCall) {
    Stalled(Action<?> call, Action<?> release) {
        this(call, release, () -> TracedTest.raise(new AssertionError("This call has no hook")), call);
    }

    Stalled abortedBy(Action<?> abort) {
        return new Stalled(call, release, abort, otherCall);
    }

    Stalled sharedWith(Action<?> other) {
        return new Stalled(call, release, hook, other);
    }

    Stalled swapped() {
        return new Stalled(otherCall, release, hook, call);
    }
}
