package dev.weft.internal.util;

import static java.lang.constant.ConstantDescs.CD_Class;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_void;

import java.lang.classfile.ClassFile;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.locks.LockSupport;

/**
 * Brings a {@link StackOverflowError} forward, to a point where it does no harm.
 *
 * <p>It calls a method that has a great many local variables. Compiled code does not store them, but on entry still
 * checks that the stack could hold them, in case it has to go back to the interpreter. That costs one store a page.
 */
public final class StackHeadroom {
    /** 16 KB, which covers the kernel's deepest calls when they are interpreted. */
    private static final int LOCALS = 2048;

    private static final MethodHandle WIDE_FRAME = defineWideFrame();

    /** Not a constant, so that its null check remains a place where compiled code may have to give up. */
    @SuppressWarnings("FieldCanBeFinal")
    private static Object witness = new Object();

    private StackHeadroom() {}

    /** Overflows the stack now if it is nearly full. Call it before the first step of a transition. */
    public static void require() {
        try {
            WIDE_FRAME.invokeExact(witness);
        } catch (Error overflow) {
            throw overflow;
        } catch (Throwable impossible) {
            throw new AssertionError(impossible);
        }
    }

    /**
     * As {@link LockSupport#park()}, in the middle of a transition. To unmount a virtual thread the JVM recurses
     * over its frames, so a deep stack can overflow however much room {@link #require} found. The thread then stays on its
     * carrier for a millisecond, and returns as a park may at any time.
     */
    public static void park() {
        try {
            LockSupport.park();
        } catch (StackOverflowError cannotUnmount) {
            pauseMounted();
        }
    }

    /** As {@link #park}, for at most this long, or that millisecond. */
    public static void parkNanos(long nanos) {
        try {
            LockSupport.parkNanos(StackHeadroom.class, nanos); // the blocker tells it from a blocking call
        } catch (StackOverflowError cannotUnmount) {
            pauseMounted();
        }
    }

    /** As {@link Thread#yield}, unless the stack is too deep to {@linkplain #park unmount}. */
    @SuppressWarnings("ThreadPriorityCheck") // on a virtual thread, yielding is a defined trip through the scheduler
    public static void yieldThread() {
        try {
            Thread.yield();
        } catch (StackOverflowError cannotUnmount) {
            Thread.onSpinWait();
        }
    }

    /** Unlike a park, {@code Object.wait} keeps the carrier if it cannot unmount. */
    @SuppressWarnings("WaitNotInLoop")
    private static void pauseMounted() {
        Object monitor = new Object();
        synchronized (monitor) {
            try {
                monitor.wait(1);
            } catch (InterruptedException interruption) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private static MethodHandle defineWideFrame() {
        byte[] bytes = ClassFile.of()
                .build(
                        ClassDesc.of(StackHeadroom.class.getPackageName(), "WideFrame"),
                        type -> type.withMethodBody(
                                "enter",
                                MethodTypeDesc.of(CD_void, CD_Object),
                                ClassFile.ACC_STATIC,
                                code -> code.aload(0)
                                        .invokevirtual(CD_Object, "getClass", MethodTypeDesc.of(CD_Class))
                                        .astore(LOCALS - 1)
                                        .return_()));
        try {
            var lookup = MethodHandles.lookup().defineHiddenClass(bytes, true);
            return lookup.findStatic(lookup.lookupClass(), "enter", MethodType.methodType(void.class, Object.class));
        } catch (ReflectiveOperationException failure) {
            throw new LinkageError("WideFrame", failure);
        }
    }
}
