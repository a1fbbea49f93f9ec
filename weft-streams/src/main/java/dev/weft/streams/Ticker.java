package dev.weft.streams;

import dev.weft.internal.kernel.job.Environment;
import java.util.concurrent.Flow.Subscriber;

/** Emits 0 at once, and again after every period. */
final class Ticker extends LoopProcessor<Long> {
    private final long period;
    private final ProcessorTimer alarm = new ProcessorTimer(this, Environment.current(), this::tick);

    private Ticker(Subscriber<? super Long> subscriber, long period) {
        super(subscriber);
        this.period = period;
    }

    static Publisher<Long> every(long nanos) {
        return subscriber -> new Ticker(subscriber, nanos).begin();
    }

    @Override
    void start() {
        loop.execute(this::tick);
    }

    private void tick() {
        alarm.setIn(period);
        pushLatest(0L);
    }
}
