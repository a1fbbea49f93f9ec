import org.jspecify.annotations.NullMarked;

/** Publishers, subjects and cancellables. Start with {@link dev.weft.streams.Publishers}. */
@NullMarked
module dev.weft.streams {
    requires transitive dev.weft;

    exports dev.weft.streams;
    exports dev.weft.streams.internal to
            dev.weft.viewmodel;
}
