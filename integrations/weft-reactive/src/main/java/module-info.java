import org.jspecify.annotations.NullMarked;

/** Coroutines, channels and flows for Reactive Streams. Start with {@link dev.weft.reactive.Reactive}. */
@NullMarked
module dev.weft.reactive {
    requires transitive dev.weft;
    requires transitive org.reactivestreams;

    exports dev.weft.reactive;

    uses dev.weft.reactive.PublisherAdapter;
}
