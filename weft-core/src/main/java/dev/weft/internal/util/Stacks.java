package dev.weft.internal.util;

import java.util.List;
import java.util.stream.Stream;

/** Reads stack traces, whose innermost frame comes first. */
public final class Stacks {
    private Stacks() {}

    /** The frames of the innermost coroutine that mean something to its author. */
    public static List<StackTraceElement> tidy(List<StackTraceElement> frames) {
        List<StackTraceElement> own = ofInnermostCoroutine(frames).toList();
        int top = 0;
        while (top < own.size() && isJdk(own.get(top))) {
            top++;
        }
        boolean calledByKernel = top < own.size() && isKernel(own.get(top));
        return own.stream()
                .skip(calledByKernel ? top : Math.max(0, top - 1))
                .filter(frame -> !isNoise(frame))
                .toList();
    }

    /** Whether the runner has given back its turn. */
    public static boolean isSuspended(List<StackTraceElement> frames) {
        return ofInnermostCoroutine(frames)
                .anyMatch(frame -> isKernel(frame) && frame.getMethodName().equals("park"));
    }

    /** A thread in a system call counts as runnable, however long that takes. */
    public static boolean isInNativeIo(List<StackTraceElement> frames) {
        return !frames.isEmpty()
                && frames.getFirst().isNativeMethod()
                && isIn(frames.getFirst(), "java.io.", "java.net.", "sun.nio.");
    }

    /** The method through which the stack last entered the JDK, or else its innermost one. */
    public static String innermostCall(List<StackTraceElement> frames) {
        StackTraceElement call = frames.stream()
                .takeWhile(Stacks::isJdk)
                .reduce((_, outer) -> outer)
                .orElse(frames.getFirst());
        return call.getClassName() + "." + call.getMethodName();
    }

    private static Stream<StackTraceElement> ofInnermostCoroutine(List<StackTraceElement> frames) {
        return frames.stream()
                .takeWhile(frame -> !(isKernel(frame) && frame.getMethodName().equals("runBody")));
    }

    private static boolean isNoise(StackTraceElement frame) {
        return isKernel(frame)
                || isIn(
                        frame,
                        "jdk.internal.",
                        "java.lang.invoke.",
                        "dev.weft.Coroutines.lambda$",
                        "dev.weft.CoroutineDump.")
                || frame.getClassName().contains("$$Lambda");
    }

    private static boolean isKernel(StackTraceElement frame) {
        return isIn(frame, "dev.weft.internal.");
    }

    private static boolean isJdk(StackTraceElement frame) {
        return isIn(frame, "java.", "jdk.", "sun.");
    }

    private static boolean isIn(StackTraceElement frame, String... prefixes) {
        String method = frame.getClassName() + "." + frame.getMethodName();
        return Stream.of(prefixes).anyMatch(method::startsWith);
    }
}
