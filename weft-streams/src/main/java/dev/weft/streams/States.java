package dev.weft.streams;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.flow.MutableStateFlow;
import dev.weft.flow.StateFlow;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.streams.internal.SerialLoop;
import java.util.concurrent.Flow.Subscriber;
import org.jspecify.annotations.Nullable;

/** The conversions between state flows and publishers. */
final class States {
    private static final String VALUE = "The value of a state flow that feeds a publisher";

    private States() {}

    static <T> Publisher<T> publisherOf(StateFlow<? extends T> state) {
        return subscriber -> {
            var output = new Following<T>(subscriber, state);
            if (output.open()) {
                output.start();
            }
        };
    }

    static <T> BehaviorSubject<T> subjectOf(CancellableManager manager, StateFlow<? extends T> state) {
        var subject = new Multicast.Remembering<T>(notNull(state.value(), VALUE));
        // One subscriber's bug must not cut the others off from the state.
        States.<T>publisherOf(state)
                .subscribe(manager, value -> Failures.guarded(() -> subject.trySetValue(value)), failure -> {
                    if (!subject.fail(failure)) {
                        Failures.report(null, failure);
                    }
                });
        return subject;
    }

    static <T> StateFlow<T> stateOf(CancellableManager manager, BehaviorSubject<T> subject) {
        T initial = subject.value();
        if (initial == null) {
            throw new IllegalStateException("A state flow always has a value, but the subject has none yet. "
                    + "Set one first, or use asFlow().stateIn(...)");
        }
        MutableStateFlow<T> state = MutableStateFlow.of(initial);
        subject.subscribe(manager, state::setValue);
        return state.asStateFlow();
    }

    private static final class Following<T> extends BufferedSubscription<T> {
        private final StateFlow<? extends T> state;
        private volatile @Nullable Job job;

        /** Confined to the loop. */
        private @Nullable T latest;

        Following(Subscriber<? super T> subscriber, StateFlow<? extends T> state) {
            super(new SerialLoop(), subscriber);
            this.state = state;
        }

        void start() {
            T current;
            try {
                current = state.value();
            } catch (RuntimeException failure) { // from the function of a derived state
                loop.execute(() -> finish(failure));
                return;
            }
            loop.execute(() -> offer(current));
            Job follower = CoroutineScope.global().launch(Start.LAZY, this::follow);
            job = follower;
            if (hasEnded()) {
                follower.cancel();
            } else {
                follower.start();
            }
        }

        private void follow() {
            state.catchError((failure, _) -> signal(() -> finish(failure)))
                    .collect(value -> signal(() -> offer(value)));
        }

        /** The end of the subscription cancels the follower, perhaps while that is in the subscriber's code. */
        private void signal(Runnable task) {
            Coroutines.nonCancellable(() -> loop.execute(task));
        }

        private void offer(@Nullable T value) {
            if (isFinishing()) {
                return;
            }
            if (value == null) {
                finish(new NullPointerException(VALUE + " must not be null. Map it to an Optional with mapState"));
            } else if (!value.equals(latest)) { // the coroutine begins with a value that may have been sent
                latest = value;
                pushLatest(value);
            }
        }

        @Override
        void onEnd() {
            Job follower = job;
            if (follower != null) {
                follower.cancel();
            }
        }
    }
}
