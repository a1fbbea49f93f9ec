package dev.weft.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ObserveOnDemandTest {
    @Test
    void aBehaviorSubjectSkipsNothingThatWasRequestedWhileTheExecutorIsBusy() {
        var tasks = new ArrayDeque<Runnable>();
        var subject = Publishers.behaviorSubject(0);
        List<Integer> seen = new ArrayList<>();
        subject.observeOn(tasks::add).take(3).subscribe(new CancellableManager(), seen::add);
        List.of(1, 2, 3, 4).forEach(subject::setValue);
        while (!tasks.isEmpty()) {
            tasks.remove().run();
        }
        assertThat(seen).containsExactly(0, 1, 2);
    }
}
