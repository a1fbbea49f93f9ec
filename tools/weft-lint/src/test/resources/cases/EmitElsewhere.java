class Wrong {
    Flow<Integer> numbers(Flow<Integer> other, CoroutineScope scope) {
        return Flow.flow(out -> {
            withContext(Dispatchers.IO, () -> out.emit(1)); // warns
            coroutineScope(() -> launch(() -> out.emit(1))); // warns
            scope.launch(() -> out.emitAll(other)); // warns
            launch(() -> other.collect(out::emit)); // warns
            withContext(Dispatchers.IO, () -> List.of(1).forEach(out::emit)); // warns
            withContext(Dispatchers.IO, () -> emitRows(out)); // warns
            other.collectLatest(out::emit); // warns
            Thread.startVirtualThread(() -> out.emit(1)); // warns
            launch(new Action<RuntimeException>() {
                @Override
                public void run() {
                    out.emit(1); // warns
                }
            });
        });
    }

    Flow<Integer> doubled(Flow<Integer> numbers) {
        return numbers.transform((n, out) -> launch(() -> out.emit(n))); // warns
    }

    private void emitRows(FlowCollector<Integer> rows) {
        rows.emit(1);
    }
}

class Right {
    Flow<Integer> numbers(Flow<Integer> other, MutableSharedFlow<Integer> events) {
        return Flow.flow(out -> {
            out.emit(withContext(Dispatchers.IO, () -> 1));
            coroutineScope(() -> out.emit(async(() -> 1).await()));
            withTimeout(Duration.ofSeconds(1), () -> out.emit(1));
            other.collect(out::emit);
            emitRows(out);
            launch(() -> events.emit(1));
            launch(() -> Flow.<Integer>flow(inner -> inner.emit(1)).collect());
        });
    }

    void elsewhere() {
        withContext(Dispatchers.IO, () -> Flow.flow(this::emitRows).toList());
        Flow.<Integer>channelFlow(out -> launch(() -> out.send(1))).collect();
    }

    private void emitRows(FlowCollector<Integer> rows) {
        rows.emit(1);
    }
}
