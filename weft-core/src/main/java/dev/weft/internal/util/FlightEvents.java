package dev.weft.internal.util;

import java.time.Duration;
import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import jdk.jfr.Timespan;
import org.jspecify.annotations.Nullable;

/** Whether JDK Flight Recorder is in use, and Weft's events for it. */
public final class FlightEvents {
    private static final boolean HAS_RECORDER = ModuleLayer.boot()
            .findModule("jdk.jfr")
            .filter(FlightEvents.class.getModule()::canRead)
            .isPresent();

    private FlightEvents() {}

    /** Ask before touching an event's class: the program may lack the module, and loading one is slow. */
    public static boolean mayBeRecorded() {
        return HAS_RECORDER && FlightRecorder.isInitialized();
    }

    @Name("dev.weft.Timeout")
    @Label("Timeout")
    @Description("A withTimeout or withTimeoutOrNull ran out of time")
    @Category("Weft")
    public static final class Timeout extends Event {
        @Label("Coroutine")
        String coroutine = "";

        @Label("Timeout")
        @Timespan
        long timeout;

        @Label("Still Running")
        String stillRunning = "";

        public static void record(String coroutine, Duration timeout, String stillRunning) {
            var event = new Timeout();
            event.coroutine = coroutine;
            event.timeout = timeout.toNanos();
            event.stillRunning = stillRunning;
            event.commit();
        }
    }

    @Name("dev.weft.UnhandledFailure")
    @Label("Unhandled Failure")
    @Description("A failure that no caller could catch went to a handler")
    @Category("Weft")
    @StackTrace(false)
    public static final class UnhandledFailure extends Event {
        @Label("Coroutine")
        @Nullable
        String coroutine;

        @Label("Class")
        Class<?> thrownClass = Throwable.class;

        @Label("Message")
        @Nullable
        String message;

        public static void record(@Nullable String coroutine, Throwable failure) {
            var event = new UnhandledFailure();
            event.coroutine = coroutine;
            event.thrownClass = failure.getClass();
            event.message = failure.getMessage();
            event.commit();
        }
    }

    @Name("dev.weft.CarrierAdded")
    @Label("Carrier Added")
    @Description("The tuned scheduler added a carrier, because others were stuck")
    @Category("Weft")
    @StackTrace(false)
    public static final class CarrierAdded extends Event {
        @Label("Carriers")
        int carriers;

        public static void record(int carriers) {
            var event = new CarrierAdded();
            event.carriers = carriers;
            event.commit();
        }
    }
}
