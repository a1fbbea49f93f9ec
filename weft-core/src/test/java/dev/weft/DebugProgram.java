package dev.weft;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withContext;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/** What {@link DebugModeTest} runs in debug mode. */
final class DebugProgram {
    private DebugProgram() {}

    public static void main(String[] args) {
        runBlocking(() -> {
            printThread();
            launch(new CoroutineName("first"), () -> {
                printThread();
                withContext(new CoroutineName("renamed"), DebugProgram::printThread);
                printThread();
            });
            launch(DebugProgram::printThread);
        });
        printThread();
        onBoundThread();
        try {
            runBlocking(DebugProgram::launchFailing);
        } catch (IllegalStateException failure) {
            for (Throwable marker : failure.getSuppressed()) {
                StackTraceElement caller = Stream.of(marker.getStackTrace())
                        .dropWhile(frame -> frame.getClassName().equals(Coroutines.class.getName()))
                        .findFirst()
                        .orElseThrow();
                System.out.println(marker.getMessage() + ", in " + caller.getMethodName());
            }
        }
        Job global = CoroutineScope.global().launch(new CoroutineName("global"), () -> awaitCancellation());
        System.out.println("listed: " + CoroutineDump.all().toString().startsWith("global#"));
        global.cancel();
        global.join();
        System.out.println(CoroutineDump.all());
    }

    private static void onBoundThread() {
        try (var executor = Executors.newSingleThreadExecutor(
                        Thread.ofPlatform().name("ui").factory());
                var scope = CoroutineScope.create(Dispatchers.boundTo(executor))) {
            CompletableJob printed = CompletableJob.create();
            scope.launch(new CoroutineName("bound"), () -> {
                printThread();
                printed.complete();
                if (Dispatchers.isTuned()) {
                    awaitCancellation();
                }
            });
            printed.join();
            Coroutines.await(CompletableFuture.runAsync(DebugProgram::printThread, executor));
        }
    }

    private static void launchFailing() {
        launch(new CoroutineName("failing"), () -> coroutineScope(DebugProgram::fail));
    }

    private static void fail() {
        throw new IllegalStateException("failed");
    }

    private static void printThread() {
        System.out.println(Thread.currentThread().getName());
    }
}
