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

    /** Virtual threads in a {@code StructuredTaskScope}. Its JVM alone has preview features. */
    String STRUCTURED = "structured";

    /** The part of the table. */
    Group group();

    /** The work, in Markdown. */
    String title();

    /** {@link Unit#NANOS} or {@link Unit#MILLIS}. */
    Unit unit() default Unit.NANOS;

    /** How many times as fast as the fastest of {@link #peers} Weft has to be, or 0 for no such target. */
    double goal() default 0;

    /** The contenders that {@link #goal} compares with. */
    String[] peers() default KOTLINX;

    /** The most that an operation may cost with the flag, or 0 for no such target. */
    double limit() default 0;

    /** The {@code @Param} whose values grow tenfold, if any. Each step may at most double the cost of an operation. */
    String size() default "";

    /** Leaves {@link #UNTUNED} out: for work that is impossible without the flag, or that no scheduler has a part in. */
    boolean needsFlag() default false;

    /** Where Weft skips what its peers do. Those rows stand apart, and do not count in the mean. */
    Placement[] skipsWorkOn() default {};
}
