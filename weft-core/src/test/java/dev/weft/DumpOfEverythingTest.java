package dev.weft;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.util.List;
import org.junit.jupiter.api.Test;

class DumpOfEverythingTest extends TracedTest {
    @Test
    void showsEveryCoroutineAndNoIdleScopeWithoutDebugMode() throws Exception {
        assertThat(ChildJvm.run(List.of(), Program.class))
                .containsExactly("[child, global, main, service, worker]", "No coroutines");
    }

    @Test
    void keepsNothingThatItsOwnerHasDropped() {
        var unclosed = CoroutineScope.create();
        unclosed.launch(Start.LAZY, () -> {});
        List<WeakReference<Job>> dropped = List.of(
                new WeakReference<>(unclosed.job()),
                new WeakReference<>(CoroutineScope.global().launch(Start.LAZY, () -> {})),
                new WeakReference<>(runBlocking(Coroutines::currentJob)));
        unclosed = null;

        spinUntil(() -> {
            System.gc();
            return dropped.stream().allMatch(job -> job.refersTo(null));
        });
        try (var later = CoroutineScope.create(new CoroutineName("made later"))) {
            later.launch(() -> awaitCancellation());
            assertThat(CoroutineDump.all().toString()).contains("made later");
        }
    }

    static final class Program {
        private Program() {}

        public static void main(String[] arguments) {
            var idle = CoroutineScope.create(new CoroutineName("idle"));
            Job global = CoroutineScope.global().launch(new CoroutineName("global"), () -> awaitCancellation());
            try (var service = CoroutineScope.create(new CoroutineName("service"))) {
                service.launch(new CoroutineName("worker"), () -> awaitCancellation());
                runBlocking(new CoroutineName("main"), () -> {
                    launch(new CoroutineName("child"), () -> {});
                    System.out.println(CoroutineDump.all()
                            .toString()
                            .lines()
                            .filter(line -> !line.strip().startsWith("at "))
                            .map(line -> line.strip().replaceFirst("#.*", ""))
                            .sorted()
                            .toList());
                });
            }
            global.cancelAndJoin();
            System.out.println(CoroutineDump.all());
            idle.close();
        }
    }
}
