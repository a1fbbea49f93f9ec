package dev.weft.javafx.internal;

import dev.weft.internal.dispatch.PostingDispatcher;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import javafx.application.Platform;
import org.jspecify.annotations.Nullable;

/** The JavaFX application thread, started by the first task if need be. Once JavaFX has exited it drops tasks. */
final class ApplicationThread implements PostingDispatcher.EndingExecutor {
    private static final String NAME = "JavaFX Application Thread";

    private final AtomicBoolean starting = new AtomicBoolean();

    /** Completes with what kept JavaFX from starting, or with null. */
    private final CompletableFuture<@Nullable Throwable> startup = new CompletableFuture<>();

    private volatile @Nullable Thread thread;

    /** Looks at the thread first, as asking JavaFX would start its renderer. */
    @SuppressWarnings("ReferenceEquality")
    boolean isCurrent() {
        Thread current = Thread.currentThread();
        return current == thread || (current.getName().equals(NAME) && Platform.isFxApplicationThread());
    }

    @Override
    public void execute(Runnable task) {
        if (thread == null && !isCurrent()) {
            ensureStarted();
        }
        Platform.runLater(
                thread != null
                        ? task
                        : () -> {
                            thread = Thread.currentThread();
                            task.run();
                        });
    }

    private void ensureStarted() {
        if (starting.compareAndSet(false, true)) {
            // The application thread takes after its starter, and as a daemon it would not keep a window open.
            Thread.ofPlatform()
                    .name("weft-javafx-startup")
                    .daemon(false)
                    .inheritInheritableThreadLocals(false)
                    .start(() -> startup.complete(start()));
        }
        if (startup.join() instanceof Throwable failure) {
            throw new RejectedExecutionException(
                    "JavaFX could not start. Where there is no display, run java with"
                            + " -Dglass.platform=headless -Dprism.order=sw",
                    failure);
        }
    }

    private @Nullable Throwable start() {
        try {
            Platform.startup(() -> thread = Thread.currentThread());
            return null;
        } catch (IllegalStateException startedOrExited) {
            return null;
        } catch (Throwable failure) {
            return failure;
        }
    }

    @Override
    public boolean hasEnded() {
        if (thread instanceof Thread known) {
            return !known.isAlive();
        }
        // No task has run yet. Either the thread is busy, or JavaFX exited before the first was posted.
        return startup.isDone()
                && Thread.getAllStackTraces().keySet().stream()
                        .map(Thread::getName)
                        .noneMatch(name -> name.equals(NAME) || name.startsWith("QuantumRenderer"));
    }
}
