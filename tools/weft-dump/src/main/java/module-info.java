import org.jspecify.annotations.NullMarked;

/** The command that prints the coroutines of a running JVM. It has no API. */
@NullMarked
module dev.weft.dump {
    requires java.instrument;
    requires jdk.attach;
    requires static org.jspecify;
}
