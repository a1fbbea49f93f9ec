import org.jspecify.annotations.NullMarked;

/** The javac plugin that warns of mistakes with Weft. It has no API, and is needed at compile time only. */
@NullMarked
module dev.weft.lint {
    requires jdk.compiler;
    requires static org.jspecify;

    provides com.sun.source.util.Plugin with
            dev.weft.lint.WeftLint;
}
