import org.jspecify.annotations.NullMarked;

/** SLF4J's MDC as an element of the coroutine context. Start with {@link dev.weft.slf4j.MdcContext}. */
@NullMarked
module dev.weft.slf4j {
    requires transitive dev.weft;
    requires org.slf4j;

    exports dev.weft.slf4j;
}
