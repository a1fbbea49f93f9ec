import org.jspecify.annotations.NullMarked;

/** Observable view models. Start with {@link dev.weft.viewmodel.Published}. */
@NullMarked
module dev.weft.viewmodel {
    requires transitive dev.weft.streams;

    exports dev.weft.viewmodel;
}
