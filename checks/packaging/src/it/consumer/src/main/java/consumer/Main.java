package consumer;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withTimeout;

import dev.weft.Dispatchers;
import dev.weft.flow.Flow;
import dev.weft.streams.CancellableManager;
import java.time.Duration;

/** Uses a little of everything, and returns from {@code main} with no shutdown of any kind. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        IO.println("module: " + Dispatchers.class.getModule().getName());
        IO.println("coroutines: " + sumOfTwoCoroutines());
        IO.println("flow: " + Flow.of(1, 2, 3).map(n -> n * n).buffer().toList());
        changeViewModel();
        IO.println("tuned: " + Dispatchers.isTuned());
        IO.println("bound thread: " + waitOnOneThread());
    }

    private static int sumOfTwoCoroutines() {
        return withTimeout(Duration.ofMinutes(1), () -> {
            var first = async(() -> later(20));
            var second = async(() -> later(22));
            return first.await() + second.await();
        });
    }

    private static void changeViewModel() {
        var manager = new CancellableManager();
        var note = new BaseNoteImpl("Untitled", manager);
        note.publisherForTitle().subscribe(manager, title -> IO.println("title: " + title));
        note.setTitle("Engines");
        manager.cancel();
    }

    /** Only the flag lets a coroutine wait on a thread-bound dispatcher. */
    private static String waitOnOneThread() {
        try (var thread = Dispatchers.newSingleThread("solo")) {
            return runBlocking(
                    thread, () -> later("waited on ") + Thread.currentThread().getName());
        } catch (RuntimeException refusal) {
            return refusal.getMessage();
        }
    }

    private static <T> T later(T value) {
        delay(10);
        return value;
    }
}
