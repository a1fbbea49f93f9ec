package dev.weft.flow.internal;

import dev.weft.ThrowingBiConsumer;
import dev.weft.ThrowingBiFunction;
import dev.weft.ThrowingConsumer;
import dev.weft.ThrowingFunction;
import dev.weft.ThrowingPredicate;
import dev.weft.flow.FlowCollector;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/** What the common operators do with a value, as {@link Link}s. */
public final class Stages {
    private Stages() {}

    public static final class Map<T extends @Nullable Object, R extends @Nullable Object>
            extends Link<ThrowingFunction<? super T, ? extends R, ?>, R> implements Sink<T> {
        private static final @Nullable Object FIXED = Specializer.fixedCallee(MethodHandles.lookup());

        public Map(ThrowingFunction<? super T, ? extends R, ?> mapper, Sink<R> next) {
            super(mapper, next);
        }

        @Override
        public void accept(T value) throws Exception {
            next.accept(workOr(FIXED).apply(value));
        }
    }

    public static final class MapNotNull<T extends @Nullable Object, R>
            extends Link<ThrowingFunction<? super T, ? extends @Nullable R, ?>, R> implements Sink<T> {
        private static final @Nullable Object FIXED = Specializer.fixedCallee(MethodHandles.lookup());

        public MapNotNull(ThrowingFunction<? super T, ? extends @Nullable R, ?> mapper, Sink<R> next) {
            super(mapper, next);
        }

        @Override
        public void accept(T value) throws Exception {
            R mapped = workOr(FIXED).apply(value);
            if (mapped != null) {
                next.accept(mapped);
            }
        }
    }

    public static final class Filter<T extends @Nullable Object> extends Link<ThrowingPredicate<? super T, ?>, T>
            implements Sink<T> {
        private static final @Nullable Object FIXED = Specializer.fixedCallee(MethodHandles.lookup());

        public Filter(ThrowingPredicate<? super T, ?> keeps, Sink<T> next) {
            super(keeps, next);
        }

        @Override
        public void accept(T value) throws Exception {
            if (workOr(FIXED).test(value)) {
                next.accept(value);
            }
        }
    }

    public static final class OnEach<T extends @Nullable Object> extends Link<ThrowingConsumer<? super T, ?>, T>
            implements Sink<T> {
        private static final @Nullable Object FIXED = Specializer.fixedCallee(MethodHandles.lookup());

        public OnEach(ThrowingConsumer<? super T, ?> action, Sink<T> next) {
            super(action, next);
        }

        @Override
        public void accept(T value) throws Exception {
            workOr(FIXED).accept(value);
            next.accept(value);
        }
    }

    /** The end of a chain. */
    public static final class Collect<T extends @Nullable Object> extends Link<ThrowingConsumer<? super T, ?>, T>
            implements Sink<T> {
        public Collect(ThrowingConsumer<? super T, ?> action, Sink<T> unused) {
            super(action, unused);
        }

        @Override
        public void accept(T value) throws Exception {
            work.accept(value);
        }
    }

    public static final class Transform<T extends @Nullable Object, R extends @Nullable Object>
            extends Link<ThrowingBiConsumer<? super T, FlowCollector<R>, ?>, R> implements Sink<T> {
        public Transform(ThrowingBiConsumer<? super T, FlowCollector<R>, ?> body, Sink<R> next) {
            super(body, next);
        }

        @Override
        public void accept(T value) throws Exception {
            GuardedCollector.<T, R>run(next, work, value);
        }
    }

    /** A running total, and the step that adds to it. */
    public static final class Total<T extends @Nullable Object, R extends @Nullable Object> {
        final ThrowingBiFunction<? super R, ? super T, ? extends R, ?> step;
        public R value;

        public Total(R seed, ThrowingBiFunction<? super R, ? super T, ? extends R, ?> step) {
            this.step = step;
            this.value = seed;
        }
    }

    public static final class Scan<T extends @Nullable Object, R extends @Nullable Object> extends Link<Total<T, R>, R>
            implements Sink<T> {
        public Scan(Total<T, R> total, Sink<R> next) {
            super(total, next);
        }

        @Override
        Object callee() {
            return work.step;
        }

        @Override
        public void accept(T value) throws Exception {
            R total = work.step.apply(work.value, value);
            work.value = total;
            next.accept(total);
        }
    }

    /** The end of a chain, which keeps only the last total. */
    public static final class Fold<T extends @Nullable Object, R extends @Nullable Object> extends Link<Total<T, R>, R>
            implements Sink<T> {
        private static final @Nullable Object FIXED = Specializer.fixedCallee(MethodHandles.lookup());

        public Fold(Total<T, R> total, Sink<R> unused) {
            super(total, unused);
        }

        @Override
        Object callee() {
            return work.step;
        }

        @Override
        public void accept(T value) throws Exception {
            Total<T, R> total = work;
            total.value = fixedOr(FIXED, total.step).apply(total.value, value);
        }
    }

    /** The key of the last value that passed, and how keys are made and compared. */
    public static final class LastKey<T extends @Nullable Object, K extends @Nullable Object> {
        final ThrowingFunction<? super T, ? extends K, ?> keyOf;
        final ThrowingBiFunction<? super K, ? super K, Boolean, ?> areSame;
        final Cell<K> key = new Cell<>();

        public LastKey(
                ThrowingFunction<? super T, ? extends K, ?> keyOf,
                ThrowingBiFunction<? super K, ? super K, Boolean, ?> areSame) {
            this.keyOf = keyOf;
            this.areSame = areSame;
        }
    }

    public static final class Distinct<T extends @Nullable Object, K extends @Nullable Object>
            extends Link<LastKey<T, K>, T> implements Sink<T> {
        public Distinct(LastKey<T, K> last, Sink<T> next) {
            super(last, next);
        }

        @Override
        Object callee() {
            return work.keyOf;
        }

        @Override
        public void accept(T value) throws Exception {
            K key = work.keyOf.apply(value);
            if (!work.key.isFull() || !work.areSame.apply(work.key.get(), key)) {
                work.key.set(key);
                next.accept(value);
            }
        }
    }

    static final class Take<T extends @Nullable Object> extends Link<Limit<T>, T> implements Sink<T> {
        Take(Limit<T> limit, Sink<T> next) {
            super(limit, next);
        }

        @Override
        Object callee() {
            return work.condition;
        }

        @Override
        public void accept(T value) throws Exception {
            // A body may swallow the stop, and more values may follow it.
            if (work.isReached() || !work.condition.test(value)) {
                throw work.reach();
            }
            next.accept(value);
            if (--work.left == 0) {
                throw work.reach();
            }
        }
    }
}
