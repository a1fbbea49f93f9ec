package dev.weft.viewmodel;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Job;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.flow.Flow;
import dev.weft.flow.MutableStateFlow;
import dev.weft.flow.StateFlow;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.scope.JobScope;
import dev.weft.streams.BehaviorSubject;
import dev.weft.streams.CancellableManager;
import dev.weft.streams.CancellableManagerProvider;
import dev.weft.streams.Publisher;
import dev.weft.streams.Publishers;
import dev.weft.streams.internal.SerialLoop;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.Nullable;

/**
 * One observable property. Generated view models are made of these, and other code has no need of them.
 *
 * <p>A set that comes from an observer, or while another thread is notifying, is stored at once and its notifications
 * are queued. So the getter is never behind an observer, and observers see the changes in order.
 *
 * <p>A property that is bound directly to another's flow or publisher takes only values that were set later than its
 * own. So properties that are bound to each other settle on the last value set, whatever is still on its way. Such a
 * binding, and one to a state that is derived from properties, is a part of the set that changes its source.
 *
 * @param <T> its value
 * @param <P> its value as its publisher has it: the same, or an {@code Optional} if it is nullable
 */
@SuppressWarnings("ReferenceEquality")
public final class Property<T extends @Nullable Object, P> {
    /** In place of a time: the moment at which the value is accepted. */
    private static final long NOW = -1;

    /** The property behind each flow and publisher that has been handed out. */
    private static final Map<Object, WeakReference<Property<?, ?>>> ORIGINS =
            Collections.synchronizedMap(new WeakHashMap<>());

    private final ViewModelImpl owner;
    private final String name;

    /** Gives {@code null} for a value that the publisher cannot carry, and throws for one that is refused. */
    private final Function<T, @Nullable P> toPublished;

    private final Function<P, T> fromPublished;
    private final MutableStateFlow<T> state;
    private final BehaviorSubject<Optional<P>> subject;
    private final StateFlow<T> flow;
    private final Publisher<P> publisher;
    private final StateNode node = new StateNode();
    private final SerialLoop loop = new SerialLoop();
    private final CancellableManagerProvider bindings = new CancellableManagerProvider();

    private volatile boolean registered;

    // Written under the loop's lock. They differ only while a set is firing will-change.
    private volatile Version<T> accepted;
    private volatile T stored;

    /** Written in the loop: what the flow has, and what properties that are bound directly to this one take. */
    private volatile Version<T> shown;

    /** Confined to the loop: the value that observers are being told of. */
    private T announced;

    private Property(
            ViewModelImpl owner,
            String name,
            T initial,
            Function<T, @Nullable P> toPublished,
            Function<P, T> fromPublished) {
        this.owner = notNull(owner, "owner");
        this.name = notNull(name, "name");
        this.toPublished = toPublished;
        this.fromPublished = fromPublished;
        this.subject = Publishers.behaviorSubject(Optional.ofNullable(toPublished.apply(initial)));
        this.state = MutableStateFlow.<T>of(initial);
        this.flow = state.asStateFlow();
        this.publisher = subject.filter(Optional::isPresent).map(Optional::orElseThrow);
        this.accepted = new Version<T>(initial, 0);
        this.shown = accepted;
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

    /** A property of a type variable that may stand for a nullable type. Its publisher leaves out {@code null}. */
    public static <T extends @Nullable Object> Property<T, @NonNull T> parametric(
            ViewModelImpl owner, String name, T initial) {
        return new Property<T, @NonNull T>(owner, name, initial, value -> value, value -> value);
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
    @CheckReturnValue
    public StateFlow<T> flow() {
        register();
        return flow;
    }

    /** The value as a publisher, which gives a new subscriber the present one first. */
    public Publisher<P> publisher() {
        register();
        return publisher;
    }

    private void register() {
        if (!registered) {
            var self = new WeakReference<Property<?, ?>>(this);
            ORIGINS.put(flow, self);
            ORIGINS.put(publisher, self);
            node.standFor(state);
            registered = true;
        }
    }

    @SuppressWarnings("unchecked") // the caller knows the types from those of the flow or publisher
    private static <T extends @Nullable Object, P> @Nullable Property<T, P> originOf(Object source) {
        WeakReference<Property<?, ?>> origin = ORIGINS.get(source);
        return origin == null ? null : (Property<T, P>) origin.get();
    }

    /** Sets the value. What an observer throws is thrown from here, after the others have been told. */
    public void set(T value) {
        change(value, NOW, null);
    }

    private void change(T value, long time, @Nullable CancellableManager binding) {
        Optional<P> published = Optional.ofNullable(toPublished.apply(value));
        Runnable announcement;
        while (true) {
            Version<T> before = accepted;
            boolean equal = Objects.equals(before.value(), value);
            if (time == NOW ? equal : time <= before.time()) {
                return;
            }
            loop.lock();
            try {
                if (binding != null && binding.isCancelled()) {
                    return;
                }
                if (accepted == before) {
                    Version<T> next =
                            time == NOW ? Version.<T>now(value) : new Version<T>(equal ? before.value() : value, time);
                    accepted = next;
                    // Followers need the later time even of an equal value, or a ring of them could stay split.
                    announcement = equal ? () -> show(next) : () -> announce(next, published);
                    if (loop.enterLocked()) {
                        break;
                    }
                    stored = next.value();
                    loop.queueLocked(announcement);
                    return;
                }
            } finally {
                loop.unlock();
            }
        }
        loop.run(announcement);
        loop.leave();
    }

    private void announce(Version<T> version, Optional<P> published) {
        T value = version.value();
        var change = new PropertyChange(name, announced, value);
        announced = value;
        loop.run(() -> owner.events.fireWillChange(change));
        loop.lock();
        stored = accepted.value();
        loop.unlock();
        loop.run(() -> show(version));
        loop.run(() -> subject.setValue(published));
        loop.run(() -> owner.events.fireDidChange(change));
    }

    private void show(Version<T> version) {
        shown = version;
        state.setValue(version.value());
        node.updateFollowers();
    }

    /** The value, dated so that it outranks every earlier set and no later one. */
    private Version<T> snapshot() {
        loop.lock();
        Version<T> version = Version.<T>now(accepted.value());
        loop.unlock();
        return version;
    }

    /**
     * Makes the value follow the flow, in place of any earlier binding, until the model's scope ends. If the flow fails,
     * that goes to the scope's exception handler and the last value stays.
     */
    public void bind(Flow<? extends T> source) {
        notNull(source, "The source of " + name);
        CancellableManager binding = newBinding();
        Property<T, ?> origin = Property.<T, Object>originOf(source);
        if (origin != null) {
            this.<T>mirror(origin, binding, version -> change(version.value(), version.time(), binding));
            return;
        }
        if (source instanceof StateFlow<? extends T> current) {
            StateNode.Inputs inputs = StateNode.inputsOf(current);
            if (!inputs.nodes().isEmpty()) {
                derive(current, inputs, binding);
                return;
            }
            report(() -> follow(current.value(), NOW, binding));
        }
        this.<T>collect(source, binding, value -> report(() -> follow(value, NOW, binding)));
    }

    /** As {@link #bind(Flow)}, for a publisher. */
    public void bind(java.util.concurrent.Flow.Publisher<? extends P> source) {
        notNull(source, "The source of " + name);
        CancellableManager binding = newBinding();
        Property<@Nullable Object, P> origin = Property.<@Nullable Object, P>originOf(source);
        if (origin != null) {
            this.<@Nullable Object>mirror(origin, binding, version -> {
                P published = origin.toPublished.apply(version.value());
                if (published != null) {
                    change(fromPublished.apply(published), version.time(), binding);
                }
            });
            return;
        }
        Publishers.<P>from(source)
                .subscribe(
                        binding,
                        value -> report(() -> follow(fromPublished.apply(value), NOW, binding)),
                        failure -> {
                            binding.cancel();
                            report(failure);
                        },
                        binding::cancel);
    }

    private <V extends @Nullable Object> void mirror(
            Property<V, ?> origin, CancellableManager binding, Consumer<Version<V>> adopt) {
        var seen = new AtomicReference<Version<V>>(origin.shown);
        node.follow(List.of(origin.node), binding, () -> {
            Version<V> version = origin.shown;
            if (seen.getAndSet(version) != version) {
                report(() -> adopt.accept(version));
            }
        });
        report(() -> adopt.accept(origin.snapshot()));
    }

    private void derive(StateFlow<? extends T> source, StateNode.Inputs inputs, CancellableManager binding) {
        var derivation = new Derivation<T>(
                source, inputs.others(), version -> report(() -> follow(version.value(), version.time(), binding)));
        Runnable update = () -> {
            try {
                derivation.update();
            } catch (Throwable failure) {
                binding.cancel();
                report(failure);
            }
        };
        node.follow(inputs.nodes(), binding, update);
        node.update();
        if (!inputs.others().isEmpty()) {
            collect(derivation.changesOfOthers(), binding, _ -> node.update());
        }
    }

    private <V extends @Nullable Object> void collect(
            Flow<? extends V> source, CancellableManager binding, Consumer<V> step) {
        if (!binding.isCancelled()) {
            Job job = owner.viewModelScope()
                    .launch(() ->
                            source.catchError((failure, _) -> report(failure)).collect(step::accept));
            binding.add(job);
            job.invokeOnCompletion(_ -> binding.cancel());
        }
    }

    private CancellableManager newBinding() {
        CancellableManager binding = bindings.cancelPreviousAndCreate();
        owner.viewModelManager().add(binding);
        return binding;
    }

    /** Ignores the echo of its own change that comes back through operators: it could undo a newer set. */
    private void follow(T value, long time, CancellableManager binding) {
        if (!(loop.isRunByCaller() && Objects.equals(value, announced))) {
            change(value, time, binding);
        }
    }

    private void report(Runnable step) {
        Failures.guarded(JobScope.jobOf(owner.viewModelScope()), step);
    }

    private void report(Throwable failure) {
        Failures.report(JobScope.jobOf(owner.viewModelScope()), failure);
    }
}
