package dev.weft.internal.kernel;

import org.jspecify.annotations.Nullable;

/** The job of a scope function whose body runs on its caller's strand. */
class Scope extends JobNode {
    Scope(@Nullable JobNode parent, Context context, int traits) {
        super(parent, context, traits | SCOPED | STARTED);
    }

    /** Called before the body. */
    void open(Strand strand) {}

    /** Called when the body has returned or thrown, before the job learns which. */
    void onBodyEnded() {}

    /** Called when the body and the children have ended. */
    void close(Strand strand) {}

    @Override
    final String kind() {
        return "scope";
    }

    /** An ordinary child that holds its parent open for a scope which nobody waits for. Cancelling does not end it. */
    static final class Placeholder extends JobNode {
        Placeholder(JobNode parent) {
            super(parent, parent.context(), STARTED);
        }

        @Override
        String kind() {
            return "scope";
        }
    }
}
