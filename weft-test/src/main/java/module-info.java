import org.jspecify.annotations.NullMarked;

/** Virtual time and reproducible schedules for testing coroutines. Start with {@link dev.weft.test.TestCoroutines}. */
@NullMarked
module dev.weft.test {
    requires transitive dev.weft;

    exports dev.weft.test;
}
