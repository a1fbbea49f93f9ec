import org.jspecify.annotations.NullMarked;

/** Coroutines, channels and flows for Project Reactor. Start with {@link dev.weft.reactor.Reactor}. */
@NullMarked
module dev.weft.reactor {
    requires transitive dev.weft;
    requires transitive dev.weft.reactive;
    requires transitive org.reactivestreams;
    requires transitive reactor.core;

    exports dev.weft.reactor;

    provides dev.weft.reactive.PublisherAdapter with
            dev.weft.reactor.ReactorPublisherAdapter;
}
