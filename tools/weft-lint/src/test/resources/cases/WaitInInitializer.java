class Wrong {
    static final int ONE = runBlocking(() -> async(() -> 1).await()); // warns
    static final int TWO = load(); // warns
    static final int THREE = race(() -> 1, () -> 2); // warns
    static final List<Integer> FOUR = Flow.of(1).mapConcurrent(2, n -> n).toList(); // warns

    static {
        coroutineScope(() -> { // warns
            launch(() -> {});
        });
    }

    private static int load() {
        return coroutineScope(() -> async(() -> 1).await());
    }

    interface Nested {
        int FIVE = CoroutineScope.create().async(() -> 1).await(); // warns
    }

    static class Joined {
        static {
            Job job = CoroutineScope.create().launch(() -> {});
            job.join(); // warns
        }
    }
}

class Right {
    static final CoroutineScope SCOPE = CoroutineScope.supervised();
    static final Deferred<Integer> LATER = SCOPE.async(() -> coroutineScope(() -> async(() -> 1).await()));
    static final List<Integer> PLAIN = Flow.of(1).map(n -> n).toList();
    static final Flow<Integer> COLD = Flow.of(1).mapConcurrent(2, n -> n);
    static final Supplier<Integer> LAZY = () -> runBlocking(() -> async(() -> 1).await());
    final int own = runBlocking(() -> async(() -> 1).await());

    static {
        withContext(Dispatchers.IO, () -> delay(1));
        SCOPE.launch(() -> {});
    }

    {
        coroutineScope(() -> launch(() -> {}));
    }
}
