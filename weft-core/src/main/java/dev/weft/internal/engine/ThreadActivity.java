package dev.weft.internal.engine;

import dev.weft.internal.util.StackHeadroom;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/** What another thread is doing, as far as an interrupt is concerned. It is read from the thread's state and stack. */
public enum ThreadActivity {
    /** It is parked in a call that an interrupt ends, and that breaks nothing. */
    PARKED,
    /** It is parked in I/O. An interrupt ends that, and closes the socket or channel. */
    PARKED_IN_IO,
    /** It is in a call of an interruptible channel, which may or may not be about to return. */
    IN_CHANNEL,
    /** It has been woken, and has yet to get a carrier. What it will do then is unknown. */
    WOKEN,
    /** It stands still in Weft's own code, as for a turn. None of its user's code can run meanwhile. */
    IN_WEFT,
    /** It computes, or is in a call that ignores interrupts. */
    UNAFFECTED;

    /** A parked thread has a method on top of its stack whose name begins like this. */
    private static final List<String> PARKING = List.of("park", "sleep", "wait", "yield");

    /** The methods of {@code java.util.concurrent} that wait on through an interrupt. */
    private static final Set<String> UNINTERRUPTIBLE = Set.of(
            "lock",
            "join",
            "invoke",
            "acquireUninterruptibly",
            "awaitUninterruptibly",
            "arriveAndAwaitAdvance",
            "awaitAdvance",
            "reacquire");

    /** These make the file channels of {@code Files}' streams, which ignore interrupts. */
    private static final Set<String> FILE_STREAMS =
            Set.of("sun.nio.ch.ChannelInputStream", "sun.nio.ch.ChannelOutputStream", "java.nio.file.Files");

    private static final Set<String> OPENING_AND_CLOSING =
            Set.of("open", "<init>", "<clinit>", "implCloseChannel", "implCloseSelectableChannel");

    private static final String FILE_CHANNEL = "sun.nio.ch.FileChannelImpl";

    /** The thread may have gone on by the time this returns, so act on the answer at once. */
    public static ThreadActivity of(Thread thread) {
        boolean waited = isWaiting(thread);
        StackTraceElement[] frames = thread.getStackTrace();
        if (frames.length == 0) {
            return UNAFFECTED;
        }
        boolean parks =
                isOfJdk(frames[0].getClassName()) && PARKING.stream().anyMatch(frames[0].getMethodName()::startsWith);
        ThreadActivity ifParked = parks ? ofParked(frames) : UNAFFECTED;
        if (ifParked == IN_WEFT || (ifParked != UNAFFECTED && waited && isWaiting(thread))) {
            return ifParked;
        }
        if (isInChannel(frames)) {
            return IN_CHANNEL;
        }
        return ifParked != UNAFFECTED && frames[0].getMethodName().startsWith("park") ? WOKEN : UNAFFECTED;
    }

    /**
     * As {@link #of}, but any park with a time limit is {@link #PARKED_IN_IO}. All of the JDK's are interruptible, so this
     * spares most timeouts the walk over a stack.
     */
    static ThreadActivity roughlyOf(Thread thread) {
        boolean timed = !isInOwnPause(thread) && thread.getState() == Thread.State.TIMED_WAITING;
        return timed && !isInOwnPause(thread)
                ? PARKED_IN_IO
                : of(thread); // such a pause may have begun or ended meanwhile
    }

    private static boolean isInOwnPause(Thread thread) {
        return LockSupport.getBlocker(thread) == StackHeadroom.class;
    }

    public boolean isParked() {
        return this == PARKED || this == PARKED_IN_IO;
    }

    private static boolean isWaiting(Thread thread) {
        Thread.State state = thread.getState();
        return state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
    }

    /** Looks at the JDK's frames on top of the stack, and at their caller. */
    private static ThreadActivity ofParked(StackTraceElement[] frames) {
        for (StackTraceElement frame : frames) {
            String type = frame.getClassName();
            if (type.startsWith("sun.nio.")) {
                return PARKED_IN_IO;
            }
            if (type.startsWith("java.util.concurrent.") && UNINTERRUPTIBLE.contains(frame.getMethodName())) {
                return UNAFFECTED;
            }
            if (!isOfJdk(type)) {
                boolean inWeft = type.equals(StackHeadroom.class.getName())
                        || type.startsWith(ThreadActivity.class.getPackageName());
                return inWeft ? IN_WEFT : isInChannel(frames) ? PARKED_IN_IO : PARKED;
            }
        }
        return PARKED;
    }

    private static boolean isOfJdk(String type) {
        return type.startsWith("java.") || type.startsWith("jdk.") || type.startsWith("sun.");
    }

    private static boolean isInChannel(StackTraceElement[] frames) {
        for (int i = 0; i < frames.length - 1; i++) {
            String type = frames[i].getClassName();
            String caller = frames[i + 1].getClassName();
            boolean ofChannel = (type.startsWith("sun.nio.ch.") || type.startsWith("java.nio.channels.Channels$"))
                    && (type.endsWith("ChannelImpl") || type.endsWith("SelectorImpl"));
            boolean transfers = !caller.equals(type) && !OPENING_AND_CLOSING.contains(frames[i].getMethodName());
            if (ofChannel && transfers && !(type.equals(FILE_CHANNEL) && FILE_STREAMS.contains(caller))) {
                return true;
            }
        }
        return false;
    }
}
