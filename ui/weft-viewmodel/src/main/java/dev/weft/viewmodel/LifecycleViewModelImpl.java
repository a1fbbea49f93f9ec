package dev.weft.viewmodel;

import dev.weft.CoroutineScope;
import dev.weft.internal.kernel.scope.JobScope;
import dev.weft.streams.CancellableManager;
import org.jspecify.annotations.Nullable;

/**
 * A view model with work that runs only while its view is showing. Each appearance has a supervised scope, a child of
 * the model's, which the disappearance cancels. The hooks run on the thread that reports the event.
 */
public class LifecycleViewModelImpl extends ViewModelImpl implements LifecycleViewModel {
    private final Object lock = new Object();
    private @Nullable CoroutineScope appearance;
    private boolean appearedBefore;

    /** As {@link ViewModelImpl#ViewModelImpl(CoroutineScope)}. */
    public LifecycleViewModelImpl(CoroutineScope scope) {
        super(scope);
    }

    /** As {@link ViewModelImpl#ViewModelImpl(CancellableManager)}. */
    public LifecycleViewModelImpl(CancellableManager manager) {
        super(manager);
    }

    @Override
    public final void onAppear() {
        CoroutineScope scope;
        boolean first;
        synchronized (lock) {
            if (appearance != null) {
                return;
            }
            scope = JobScope.heldOpenIn(viewModelScope());
            appearance = scope;
            first = !appearedBefore;
            appearedBefore = true;
        }
        if (first) {
            onAppearFirst(scope);
        } else {
            onAppearSubsequent(scope);
        }
        onAppeared(scope);
    }

    @Override
    public final void onDisappear() {
        CoroutineScope ended;
        synchronized (lock) {
            ended = appearance;
            appearance = null;
        }
        if (ended != null) {
            ended.cancel();
            onDisappeared();
        }
    }

    /** Called at the first appearance, with its scope. */
    protected void onAppearFirst(CoroutineScope scope) {}

    /** Called at each later appearance, with its scope. */
    protected void onAppearSubsequent(CoroutineScope scope) {}

    /** Called at every appearance, with its scope, after one of the other two. */
    protected void onAppeared(CoroutineScope scope) {}

    /** Called when the view has gone and the appearance's scope has been cancelled. */
    protected void onDisappeared() {}
}
