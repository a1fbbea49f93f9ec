package dev.weft.internal.time;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.Seeds;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class TimerQueueTest {
    @RegisterExtension
    final Seeds seeds = new Seeds();

    /** Most timers of a round have one length, so that they form a line, and time is coarse, so that many are equal. */
    @Test
    void timersLeaveByDeadlineAndThenByArrivalWhateverIsRemoved() {
        for (int round = 0; round < 60; round++) {
            SplittableRandom random = seeds.nextRound();
            int usualLength = random.nextInt(1, 100);
            int misfitsInAHundred = random.nextInt(50);
            var queue = new TimerQueue();
            var expected = new TreeSet<>(
                    Comparator.<Numbered>comparingLong(timer -> timer.due).thenComparingInt(timer -> timer.number));
            List<Numbered> all = new ArrayList<>();
            long now = 0;
            while (all.size() < 1_000 || !expected.isEmpty()) {
                int move = random.nextInt(10);
                if (move < 6 && all.size() < 1_000) {
                    int length = random.nextInt(100) < misfitsInAHundred ? random.nextInt(200) : usualLength;
                    var timer = new Numbered(all.size(), now + length);
                    all.add(timer);
                    expected.add(timer);
                    queue.add(timer, timer.due);
                } else if (move < 8 && !all.isEmpty()) {
                    Numbered recent = all.get(all.size() - 1 - random.nextInt(Math.min(all.size(), 100)));
                    expected.remove(recent);
                    queue.remove(recent);
                } else {
                    now += random.nextInt(2);
                    while (!expected.isEmpty() && expected.first().due <= now) {
                        assertThat(queue.pollDue(now)).isSameAs(expected.pollFirst());
                    }
                    assertThat(queue.pollDue(now)).isNull();
                }
                assertThat(queue.size()).isEqualTo(expected.size());
                assertThat(queue.nextDeadline()).isEqualTo(expected.isEmpty() ? Long.MAX_VALUE : expected.first().due);
            }
        }
    }

    private static final class Numbered extends Timer {
        final int number;
        final long due;

        Numbered(int number, long due) {
            this.number = number;
            this.due = due;
        }

        @Override
        public void fire() {
            throw new AssertionError("The queue fires nothing");
        }
    }
}
