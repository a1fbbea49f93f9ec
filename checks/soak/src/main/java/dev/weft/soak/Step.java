package dev.weft.soak;

import dev.weft.Start;
import java.time.Duration;
import java.util.List;

/** One statement of a plan. */
sealed interface Step {
    /** Calls a scope function. Only some kinds use the place or the timeout. */
    record Scope(Kind kind, Place place, Duration timeout, boolean caught, List<Step> body) implements Step {
        enum Kind {
            COROUTINE_SCOPE,
            SUPERVISOR_SCOPE,
            WITH_CONTEXT,
            NON_CANCELLABLE,
            UNINTERRUPTED,
            ON_CANCEL,
            WITH_TIMEOUT,
            WITH_TIMEOUT_OR_NULL
        }
    }

    /** Starts a coroutine, and then deals with it as its fate says. */
    record Child(Builder builder, Start start, Place place, Fate fate, List<Step> body) implements Step {
        enum Builder {
            LAUNCH,
            ASYNC
        }

        enum Fate {
            LEFT,
            JOINED,
            SELECTED,
            CANCELLED,
            CANCELLED_AND_JOINED
        }
    }

    /** Runs the body, and then, however that ends, a cleanup that waits. */
    record Finally(List<Step> body, List<Step> cleanup) implements Step {}

    /** Performs an operation, which takes its sizes and variants from the seed. */
    record Leaf(Op op, long seed) implements Step {}
}
