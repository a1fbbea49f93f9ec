import org.jspecify.annotations.NullMarked;

/** Coroutines and flows for RxJava 3. Start with {@link dev.weft.rxjava3.Rx}. */
@NullMarked
module dev.weft.rxjava3 {
    requires transitive dev.weft;
    requires transitive dev.weft.reactive;
    requires transitive io.reactivex.rxjava3;

    exports dev.weft.rxjava3;
}
