package dev.weft.viewmodel;

import static dev.weft.internal.Arguments.notNull;

import dev.weft.flow.Flow;
import dev.weft.flow.MutableStateFlow;
import dev.weft.flow.StateFlow;
import dev.weft.internal.Failures;
import dev.weft.internal.JobScope;
import dev.weft.internal.SerialLoop;
import dev.weft.streams.BehaviorSubject;
import dev.weft.streams.CancellableManager;
import dev.weft.streams.CancellableManagerProvider;
import dev.weft.streams.Publisher;
import dev.weft.streams.Publishers;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One observable property. Generated view models are made of these, and other code has no need of them.
 *
 * <p>A set that comes from an observer, or while another thread is notifying, is stored at once and its notifications
 * are queued. So the getter is never behind an observer, and observers see the changes in order.
 *
 * @param <T> its value
 * @param <P> its value as its publisher has it: the same, or an {@code Optional} if it is nullable
 */
@SuppressWarnings("ReferenceEquality")
public final class Property<T extends @Nullable Object, P> {
    private final ViewModelImpl owner;
    private final String name;
    private final Function<T, P> toPublished;
    private final Function<P, T> fromPublished;
    private final MutableStateFlow<T> state;
    private final BehaviorSubject<P> subject;
    private final SerialLoop loop = new SerialLoop();
    private final CancellableManagerProvider bindings = new CancellableManagerProvider();

    // Written under the loop's lock. They differ only while a set is firing will-change.
    private volatile T accepted;
    private volatile T stored;

    /** Confined to the loop: the value that observers are being told of. */
    private T announced;

    private Property(
            ViewModelImpl owner, String name, T initial, Function<T, P> toPublished, Function<P, T> fromPublished) {
        this.owner = notNull(owner, "owner");
        this.name = notNull(name, "name");
        this.toPublished = toPublished;
        this.fromPublished = fromPublished;
        this.subject = Publishers.behaviorSubject(toPublished.apply(initial));
        this.state = MutableStateFlow.<T>of(initial);
        this.accepted = initial;
        this.stored = initial;
        this.announced = initial;
    }

    /** A property that refuses {@code null}. */
    public static <T> Property<T, T> required(ViewModelImpl owner, String name, T initial) {
        return new Property<T, T>(owner, name, initial, value -> refuseNull(value, name), value -> value);
    }

    /** A property that may be {@code null}. */
    public static <T> Property<@Nullable T, Optional<T>> nullable(
            ViewModelImpl owner, String name, @Nullable T initial) {
        return new Property<@Nullable T, Optional<T>>(
                owner, name, initial, Optional::ofNullable, value -> value.orElse(null));
    }

    private static <T> T refuseNull(@Nullable T value, String name) {
        if (value == null) {
            throw new NullPointerException(
                    "The property " + name + " must not be null. Mark it @Nullable to allow that");
        }
        return value;
    }

    /** The value. */
    public T get() {
        return stored;
    }

    /** The value as a flow. */
    public StateFlow<T> flow() {
        return state.asStateFlow();
    }

    /** The value as a publisher, which gives a new subscriber the present one first. */
    public Publisher<P> publisher() {
        return Publishers.from(subject);
    }

    /** Sets the value. What an observer throws is thrown from here, after the others have been told. */
    public void set(T value) {
        change(value, null);
    }

    private void change(T value, @Nullable CancellableManager binding) {
        P published = toPublished.apply(value);
        while (true) {
            T before = accepted;
            if (Objects.equals(before, value)) {
                return;
            }
            loop.lock();
            try {
                if (binding != null && binding.isCancelled()) {
                    return;
                }
                if (accepted == before) {
                    accepted = value;
                    if (loop.enterLocked()) {
                        break;
                    }
                    stored = value;
                    loop.queueLocked(() -> announce(value, published));
                    return;
                }
            } finally {
                loop.unlock();
            }
        }
        announce(value, published);
        loop.leave();
    }

    private void announce(T value, P published) {
        var change = new PropertyChange(name, announced, value);
        announced = value;
        loop.run(() -> owner.willChange.setValue(change));
        loop.lock();
        stored = accepted;
        loop.unlock();
        loop.run(() -> state.setValue(value));
        loop.run(() -> subject.setValue(published));
        loop.run(() -> owner.didChange.setValue(change));
    }

    /**
     * Makes the value follow the flow, in place of any earlier binding, until the model's scope ends. If the flow fails,
     * that goes to the scope's exception handler and the last value stays.
     */
    public void bind(Flow<? extends T> source) {
        notNull(source, "The source of " + name);
        CancellableManager binding = newBinding();
        if (source instanceof StateFlow<? extends T> current) {
            report(() -> follow(current.value(), binding));
        }
        binding.add(owner.viewModelScope()
                .launch(() -> source.catchError((failure, _) -> report(failure))
                        .collect(value -> report(() -> follow(value, binding)))));
    }

    /** As {@link #bind(Flow)}, for a publisher. */
    public void bind(java.util.concurrent.Flow.Publisher<? extends P> source) {
        notNull(source, "The source of " + name);
        CancellableManager binding = newBinding();
        Publishers.<P>from(source)
                .subscribe(binding, value -> report(() -> follow(fromPublished.apply(value), binding)), this::report);
    }

    private CancellableManager newBinding() {
        CancellableManager binding = bindings.cancelPreviousAndCreate();
        owner.viewModelManager().add(binding);
        return binding;
    }

    /** Ignores the echo of its own change from a property that is bound to this one: it could undo a newer set. */
    private void follow(T value, CancellableManager binding) {
        if (!(loop.isRunByCaller() && Objects.equals(value, announced))) {
            change(value, binding);
        }
    }

    private void report(Runnable step) {
        Failures.guarded(JobScope.jobOf(owner.viewModelScope()), step);
    }

    private void report(Throwable failure) {
        Failures.report(JobScope.jobOf(owner.viewModelScope()), failure);
    }
}
