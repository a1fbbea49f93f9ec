import org.jspecify.annotations.NullMarked;

/** Micrometer's context propagation for coroutines. Start with {@link dev.weft.micrometer.ContextPropagation}. */
@NullMarked
module dev.weft.micrometer {
    requires transitive dev.weft;
    requires context.propagation;
    requires org.slf4j;
    requires static micrometer.observation;
    requires static micrometer.tracing;
    requires static spring.security.core;

    exports dev.weft.micrometer;
}
