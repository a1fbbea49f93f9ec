package dev.weft.spring;

import dev.weft.Cancellable;
import dev.weft.ContextPropagator;
import dev.weft.CoroutineScope;
import dev.weft.SchedulerStats;
import dev.weft.ThreadContextElement;
import dev.weft.spring.support.ResponseJobs;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import jdk.management.VirtualThreadSchedulerMXBean;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ListableBeanFactory;

/** Gauges for coroutines, carriers and queues. Without the flag, the last two are those of the JDK's scheduler. */
final class CoroutineMetrics implements MeterBinder, DisposableBean {
    private final ListableBeanFactory beans;
    private final ResponseJobs responses;
    private final Counting counting = new Counting(new LongAdder());
    private final Cancellable registration = ContextPropagator.register(() -> counting);

    CoroutineMetrics(ListableBeanFactory beans, ResponseJobs responses) {
        this.beans = beans;
        this.responses = responses;
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        Gauge.builder("weft.coroutines.active", counting.active()::sum)
                .description("Coroutines whose bodies have started and not ended")
                .register(registry);
        Gauge.builder("weft.coroutines.responses", () -> responses.running().size())
                .description("Flows that are being sent to clients")
                .register(registry);
        for (String name : beans.getBeanNamesForType(CoroutineScope.class, false, false)) {
            Gauge.builder("weft.coroutines.scoped", () -> childrenOf(beans.getBean(name, CoroutineScope.class)))
                    .tag("scope", name)
                    .description("Children of a scope bean that have not ended")
                    .register(registry);
        }
        SchedulerStats.current()
                .ifPresentOrElse(
                        _ -> bindScheduler(
                                registry,
                                () -> stats().carriers(),
                                () -> stats().idleCarriers(),
                                () -> stats().queued()),
                        () -> bindJdkScheduler(registry));
    }

    @Override
    public void destroy() {
        registration.cancel();
    }

    private static SchedulerStats stats() {
        return SchedulerStats.current().orElseThrow();
    }

    private static int childrenOf(CoroutineScope scope) {
        return scope.equals(CoroutineScope.global())
                ? 0
                : scope.job().children().size();
    }

    private static void bindJdkScheduler(MeterRegistry registry) {
        var jdk = ManagementFactory.getPlatformMXBean(VirtualThreadSchedulerMXBean.class);
        bindScheduler(
                registry,
                jdk::getPoolSize,
                () -> Math.max(0, jdk.getPoolSize() - jdk.getMountedVirtualThreadCount()),
                jdk::getQueuedVirtualThreadCount);
    }

    private static void bindScheduler(
            MeterRegistry registry, Supplier<Number> carriers, Supplier<Number> idle, Supplier<Number> queued) {
        Gauge.builder("weft.carriers.live", carriers)
                .description("Platform threads that run coroutines")
                .register(registry);
        Gauge.builder("weft.carriers.idle", idle)
                .description("Carriers that have nothing to run")
                .register(registry);
        Gauge.builder("weft.scheduler.queued", queued)
                .description("Work that is ready and waits for a carrier")
                .register(registry);
    }

    private record Counting(LongAdder active) implements ThreadContextElement<LongAdder> {
        private static final Key<Counting> KEY = new Key<>("CoroutineCount");

        @Override
        public Key<?> key() {
            return KEY;
        }

        @Override
        public LongAdder updateThreadContext() {
            active.increment();
            return active;
        }

        @Override
        public void restoreThreadContext(LongAdder counted) {
            counted.decrement();
        }
    }
}
