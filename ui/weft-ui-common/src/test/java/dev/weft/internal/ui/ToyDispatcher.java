package dev.weft.internal.ui;

import dev.weft.internal.bound.UiDispatcher;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** The dispatcher of a toolkit that is only a thread. */
final class ToyDispatcher extends UiDispatcher {
    private static final String THREAD = "toy UI";

    final ExecutorService thread;

    ToyDispatcher() {
        this(Executors.newSingleThreadExecutor(
                Thread.ofPlatform().name(THREAD).daemon().factory()));
    }

    private ToyDispatcher(ExecutorService thread) {
        super("toy", thread);
        this.thread = thread;
    }

    @Override
    protected boolean isCurrentThread() {
        return Thread.currentThread().getName().equals(THREAD);
    }
}
