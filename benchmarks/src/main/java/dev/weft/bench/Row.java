package dev.weft.bench;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a JMH class a row of the table, or one row for each combination of its {@code @Param} values.
 *
 * <p>Each {@code @Benchmark} method is a contender and gives its name to a column. The method {@code weft} is measured
 * twice: with the flag as {@link #WEFT}, and without it as {@link #UNTUNED}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Row {
    /** Weft on the tuned scheduler. */
    String WEFT = "weft";

    /** Weft without the flag. */
    String UNTUNED = "untuned";

    /** kotlinx.coroutines. */
    String KOTLINX = "kotlinx";

    /** Plain virtual threads with {@code java.util.concurrent}. */
    String THREADS = "threads";

    /** The work, in Markdown. */
    String title();

    /** The speeds to reach. */
    Goal[] goals() default {};

    /** Leaves {@link #UNTUNED} out: for work that is impossible without the flag, or that runs no coroutine. */
    boolean needsFlag() default false;

    /** A target: {@link #of} is at least {@link #times} as fast as the fastest of {@link #peers}. */
    @Retention(RetentionPolicy.RUNTIME)
    @Target({})
    @interface Goal {
        /** The contender that has to reach the target. */
        String of() default WEFT;

        /** The least ratio of the peer's time to the contender's. */
        double times();

        /** The contenders to compare with. */
        String[] peers();

        /** Limits the target to the rows with all these parameters, each as {@code name=value}. */
        String[] when() default {};
    }
}
