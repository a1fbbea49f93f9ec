class Wrong {
    final Channel<String> small = Channel.buffered(1);
    final MutableSharedFlow<String> events = MutableSharedFlow.create();

    Flow<String> names() {
        return Flow.of("Ada");
    }

    void flows(Flow<String> names, CoroutineScope scope, int mode) {
        names.map(String::length); // warns
        names(); // warns
        names.shareIn(scope, SharingStarted.LAZILY); // warns
        launch(() -> names.onEach(IO::println)); // warns
        launch(names::conflate); // warns
        coroutineScope(() -> names.take(1)); // warns
        switch (mode) {
            case 1 -> names.take(1); // warns
            default -> {}
        }
    }

    void others(Retry policy, CoroutineScope scope) {
        async(() -> 1); // warns
        scope.async(() -> 1); // warns
        List.of(1).forEach(n -> async(() -> n)); // warns
        policy.jitter(0.5); // warns
    }

    void answers(SendChannel<String> any) {
        small.trySend("a"); // warns
        any.trySend("a"); // warns
        events.tryEmit("a"); // warns
        List.of("a").forEach(small::trySend); // warns
        Channel.buffered(1, Overflow.SUSPEND).trySend("a"); // warns
        var _ = Flow.<String>callbackFlow(out -> out.trySend("a")); // warns
        var _ = Flow.<String>channelFlow(out -> out.trySend("a")).buffer(10); // warns
        var _ = Channel.<String>produce(Channel.rendezvous(), out -> out.trySend("a")); // warns
        Channel.<String>actor(Channel.rendezvous(), inbox -> {}).trySend("a"); // warns
    }
}

class Right {
    final Channel<String> unlimited = Channel.unlimited();
    final SendChannel<String> latest;
    final MutableSharedFlow<String> events = MutableSharedFlow.create(0, 8, Overflow.DROP_OLDEST);
    final MutableSharedFlow<String> state = MutableStateFlow.of("");
    final Map<String, Deferred<Integer>> loads = new ConcurrentHashMap<>();

    Right() {
        this.latest = Channel.conflated();
        offer(unlimited);
    }

    private void offer(SendChannel<String> channel) {
        channel.trySend("a");
    }

    Flow<Integer> used(Flow<String> names, Channel<String> any) {
        var _ = names.take(1);
        var _ = any.trySend("a");
        names.collect();
        async(() -> 1).await();
        launch(() -> {});
        if (!any.trySend("a")) {
            IO.println("full");
        }
        Supplier<Flow<String>> later = () -> names.take(1);
        Predicate<String> offer = any::trySend;
        return names.flatMapConcat(Flow::of).map(String::length);
    }

    void handedBack(Flow<String> names) {
        Objects.requireNonNull(names);
        loads.put("a", async(() -> 1));
        loads.remove("a");
    }

    void neverFull(MutableStateFlow<String> value, Wrong other) {
        unlimited.trySend("a");
        latest.trySend("a");
        events.tryEmit("a");
        state.tryEmit("a");
        value.tryEmit("a");
        other.small.trySend("made in another class");
        List.of("a").forEach(unlimited::trySend);
        Channel.buffered(Integer.MAX_VALUE).trySend("a");
        var _ = Flow.<String>callbackFlow(out -> out.trySend("a")).conflate();
        var _ = Flow.<String>callbackFlow(out -> out.trySend("a")).flowOn(Dispatchers.IO).buffer(1, Overflow.DROP_LATEST);
        var _ = Channel.<String>produce(Channel.unlimited(), out -> out.trySend("a"));
    }

    void expectedToThrow(Flow<String> names) {
        org.junit.jupiter.api.Assertions.assertThrows(IllegalArgumentException.class, () -> names.take(-1));
        org.assertj.core.api.Assertions.assertThatThrownBy(() -> {
            names.take(-1);
        });
    }

    void sameNames(java.util.concurrent.Flow.Publisher<String> publisher) {
        class Lookalike {
            boolean trySend(String value) {
                return true;
            }
        }
        new Lookalike().trySend("a");
    }
}
