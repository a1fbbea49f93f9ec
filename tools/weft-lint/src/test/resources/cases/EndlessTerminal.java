class Wrong {
    void each(StateFlow<Integer> state, MutableSharedFlow<Integer> events, Flow<Integer> cold, CoroutineScope scope) {
        state.toList(); // warns
        events.count(); // warns
        events.asSharedFlow().last(); // warns
        state.fold(0, Integer::sum); // warns
        state.collect(Collectors.toSet()); // warns
        cold.shareIn(scope, SharingStarted.LAZILY).toSet(); // warns
        var _ = async(state::toList); // warns
        Flow<Integer> widened = state;
        widened.reduce(Integer::sum); // warns
    }
}

class Right {
    void each(StateFlow<Integer> state, Flow<Integer> cold) {
        state.take(3).toList();
        state.first(n -> n > 1);
        state.collect(IO::println);
        state.collect();
        state.replayCache().stream().toList();
        cold.toList();
        Flow<Integer> limited = state;
        limited = limited.take(1);
        limited.toList();
    }
}
