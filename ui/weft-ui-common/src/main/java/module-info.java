import org.jspecify.annotations.NullMarked;

/** What {@code weft-swing} and {@code weft-javafx} share. It has no API. */
@NullMarked
module dev.weft.internal.ui {
    requires transitive dev.weft;

    exports dev.weft.internal.ui to
            dev.weft.swing,
            dev.weft.javafx;
}
