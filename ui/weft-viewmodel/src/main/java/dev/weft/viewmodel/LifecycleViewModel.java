package dev.weft.viewmodel;

/** A view model that its view tells when it comes and goes. Its generated class extends {@link LifecycleViewModelImpl}. */
public interface LifecycleViewModel extends ViewModel {
    /** The view has appeared. While it is showing, further calls do nothing. */
    void onAppear();

    /** The view has gone. While it is not showing, calls do nothing. */
    void onDisappear();
}
