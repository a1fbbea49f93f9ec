package dev.weft.viewmodel;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.CoroutineScope;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.flow.Flow;
import dev.weft.flow.StateFlow;
import dev.weft.streams.CancellableManager;
import dev.weft.streams.Publisher;
import dev.weft.streams.Publishers;
import org.jspecify.annotations.Nullable;

/**
 * What generated view models extend. It lives as long as a scope or a manager, and its bindings end with that.
 *
 * <p>A set from an observer, or while another thread is notifying, is stored at once, even before its will-change. Its
 * notifications, and the update of what is derived from it, are queued for the thread that is notifying. So each
 * property's changes arrive in order, and the getter may be ahead of an observer but never behind.
 *
 * <p>Two properties that are bound directly to each other settle on the last set. With an operator in between, that
 * holds only for publishers and derived states on one thread, and for operators that undo each other. Otherwise an old
 * value that is still on its way counts as a new set, and two values can chase each other for ever. Bind one way only,
 * and write the other way with the setter.
 */
@SuppressWarnings("this-escape") // a property only keeps its owner for later
public class ViewModelImpl implements ViewModel {
    final ChangeEvents events = new ChangeEvents();

    private final CoroutineScope scope;
    private final CancellableManager manager;
    private final Property<Boolean, Boolean> hidden;

    /** A view model that lives as long as the scope. */
    public ViewModelImpl(CoroutineScope scope) {
        this(scope, CancellableManager.of(notNull(scope, "scope")));
    }

    /** A view model that lives until the manager is cancelled. Its coroutines run on {@code DEFAULT}. */
    public ViewModelImpl(CancellableManager manager) {
        this(notNull(manager, "manager").newScope(), manager);
    }

    private ViewModelImpl(CoroutineScope scope, CancellableManager manager) {
        this.scope = scope;
        this.manager = manager;
        this.hidden = Property.required(this, "hidden", false);
    }

    /** The scope for the model's own coroutines. */
    protected final CoroutineScope viewModelScope() {
        return scope;
    }

    /** The manager for the model's own subscriptions. */
    protected final CancellableManager viewModelManager() {
        return manager;
    }

    /** The property with this name, if there is one. Generated classes override this to add theirs. */
    protected @Nullable Property<?, ?> propertyNamed(String name) {
        return name.equals("hidden") ? hidden : null;
    }

    private Property<?, ?> existing(String name) {
        Property<?, ?> property = propertyNamed(notNull(name, "name"));
        if (property == null) {
            throw new IllegalArgumentException(getClass().getName() + " has no property named \"" + name
                    + "\". Use the accessor's name without get or is, such as \"title\"");
        }
        return property;
    }

    @CheckReturnValue
    @Override
    public final StateFlow<?> flowForProperty(String name) {
        return existing(name).flow();
    }

    @Override
    public final Publisher<?> publisherForProperty(String name) {
        return existing(name).publisher();
    }

    @Override
    public final Publisher<PropertyChange> propertyWillChange() {
        return Publishers.from(events.willChange);
    }

    @Override
    public final Publisher<PropertyChange> propertyDidChange() {
        return Publishers.from(events.didChange);
    }

    @Override
    public final boolean isHidden() {
        return hidden.get();
    }

    /** Sets {@link #isHidden}. */
    public final void setHidden(boolean value) {
        hidden.set(value);
    }

    /** Makes {@link #isHidden} follow the flow, in place of any earlier binding. */
    public final void bindHidden(Flow<Boolean> source) {
        hidden.bind(source);
    }

    /** Makes {@link #isHidden} follow the publisher, in place of any earlier binding. */
    public final void bindHidden(java.util.concurrent.Flow.Publisher<Boolean> source) {
        hidden.bind(source);
    }

    /** {@link #isHidden} as a flow. */
    @CheckReturnValue
    public final StateFlow<Boolean> flowForHidden() {
        return hidden.flow();
    }

    /** {@link #isHidden} as a publisher. */
    public final Publisher<Boolean> publisherForHidden() {
        return hidden.publisher();
    }
}
