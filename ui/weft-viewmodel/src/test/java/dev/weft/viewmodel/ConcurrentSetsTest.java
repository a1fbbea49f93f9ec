package dev.weft.viewmodel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.streams.CancellableManager;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(20)
class ConcurrentSetsTest {
    private final CancellableManager manager = new CancellableManager();
    private final Model first = new Model(manager);
    private final Model second = new Model(manager);

    @AfterEach
    void endBindings() {
        manager.cancel();
    }

    /** Runs the step on four threads, each time with a number of its own. */
    private static void race(int steps, IntConsumer step) {
        var numbers = new AtomicInteger();
        Runnable work = () -> IntStream.range(0, steps).forEach(_ -> step.accept(numbers.incrementAndGet()));
        IntStream.range(0, 4)
                .mapToObj(_ -> CompletableFuture.runAsync(work, Thread.ofPlatform()::start))
                .toList()
                .forEach(CompletableFuture::join);
    }

    @Test
    void observersSeeOneOrder() {
        Set<PropertyChange> open = ConcurrentHashMap.newKeySet();
        Set<Integer> superseded = ConcurrentHashMap.newKeySet();
        List<Integer> published = new ArrayList<>();
        List<Object> changed = new ArrayList<>(List.of(0));
        first.propertyWillChange().subscribe(manager, open::add);
        first.count.publisher().subscribe(manager, value -> {
            assertThat(superseded.contains(first.count.get())).isFalse();
            superseded.add(value);
            published.add(value);
        });
        first.propertyDidChange().subscribe(manager, change -> {
            assertThat(open.remove(change)).isTrue();
            if (change.name().equals("count")) {
                assertThat(change.oldValue()).isEqualTo(changed.getLast());
                changed.add(change.newValue());
            }
        });
        race(10_000, number -> {
            first.count.set(number);
            first.note.set("note " + number);
        });
        assertThat(open).isEmpty();
        assertThat(changed).hasSize(40_001).isEqualTo(published);
        assertThat(first.count.get())
                .isEqualTo(published.getLast())
                .isEqualTo(first.count.flow().value());
    }

    @Test
    void aDerivedPropertyIsRightOnceEverySetHasReturned() {
        var sum = Property.required(first, "sum", 0);
        sum.bind(first.count.flow().combineState(second.count.flow(), Integer::sum));
        for (int round = 0; round < 100; round++) {
            race(50, number -> (number % 2 == 0 ? first : second).count.set(number));
            assertThat(sum.get()).isEqualTo(first.count.get() + second.count.get());
        }
    }

    @ParameterizedTest
    @EnumSource
    void crossBoundModelsSettle(Model.Link link) {
        link.join(first, second);
        for (int round = 0; round < 30; round++) {
            race(200, number -> (number % 2 == 0 ? first : second).count.set(number));
            while (!first.count.get().equals(second.count.get())) {
                assertThat(Thread.currentThread().isInterrupted())
                        .as("timed out")
                        .isFalse();
                Thread.onSpinWait();
            }
        }
        first.count.set(-1);
        assertThat(second.count.flow().filter(it -> it == -1).first()).isEqualTo(first.count.get());
    }
}
