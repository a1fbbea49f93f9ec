package dev.weft.viewmodel;

import dev.weft.CoroutineScope;
import dev.weft.streams.CancellableManager;
import java.util.Optional;

/** What the processor would write, without the accessors. */
final class Model extends LifecycleViewModelImpl {
    final Property<Integer, Integer> count = Property.required(this, "count", 0);
    final Property<String, Optional<String>> note = Property.nullable(this, "note", null);

    Model(CoroutineScope scope) {
        super(scope);
    }

    Model(CancellableManager manager) {
        super(manager);
    }

    /** The ways for two counts to follow each other. */
    enum Link {
        FLOWS,
        PUBLISHERS,
        MIXED;

        void join(Model first, Model second) {
            follow(first, second, this != PUBLISHERS);
            follow(second, first, this == FLOWS);
        }

        private static void follow(Model target, Model source, boolean byFlow) {
            if (byFlow) {
                target.count.bind(source.count.flow());
            } else {
                target.count.bind(source.count.publisher());
            }
        }
    }
}
