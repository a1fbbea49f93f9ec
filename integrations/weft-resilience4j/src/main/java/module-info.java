import org.jspecify.annotations.NullMarked;

/** Resilience4j's circuit breakers and bulkheads in coroutines. Start with {@link dev.weft.resilience4j.Resilience4j}. */
@NullMarked
module dev.weft.resilience4j {
    requires transitive dev.weft;
    requires transitive io.github.resilience4j.bulkhead;
    requires transitive io.github.resilience4j.circuitbreaker;

    exports dev.weft.resilience4j;
}
