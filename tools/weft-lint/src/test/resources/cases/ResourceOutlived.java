class Wrong {
    void each(InputStream given, CoroutineScope scope, List<Job> jobs) throws IOException {
        try (var in = open()) {
            launch(() -> in.read()); // warns
            launch(in::read); // warns
            scope.launch(() -> in.read()); // warns
            coroutineScope(() -> scope.launch(() -> in.read())); // warns
            List.of(1).forEach(n -> launch(() -> in.skip(n))); // warns
            launch(() -> launch(() -> in.read())); // warns
            delay(10);
        }
        try (given) {
            jobs.add(launch(() -> given.read())); // warns
        }
        joinAll(jobs);
        Job job;
        try (var in = open()) {
            job = launch(() -> in.read()); // warns
            launch(() -> {}).join();
            job.cancel();
        }
        job.join();
        try (var own = CoroutineScope.create(); var in = open()) {
            own.launch(() -> in.read()); // warns
        }
        try (var thread = Dispatchers.newSingleThread("worker")) {
            launch(thread, () -> {}); // warns
        }
    }

    Deferred<Integer> returned() throws IOException {
        try (var in = open()) {
            return async(() -> in.read()); // warns
        }
    }

    InputStream open() {
        return System.in;
    }
}

class Right {
    void awaited(CoroutineScope scope) throws IOException {
        try (var in = open()) {
            coroutineScope(() -> launch(() -> in.read()));
            withTimeout(Duration.ofSeconds(1), () -> launch(() -> in.read()));
            launch(() -> in.read()).join();
            Job job = scope.launch(() -> in.read());
            job.cancelAndJoin();
            var first = async(() -> in.read());
            var second = async(in::read);
            awaitAll(first, second);
            race(() -> in.read(), () -> in.read());
            coroutineScope(() -> scope.launch(() -> in.read()).join());
        }
        try (var in = open()) {
            List<Job> jobs = new ArrayList<>();
            for (int i = 0; i < 3; i++) {
                jobs.add(launch(() -> in.read()));
            }
            jobs.forEach(Job::join);
        }
        try (var in = open()) {
            awaitAll(Stream.of(1, 2).map(n -> async(() -> in.skip(n))).toList());
        }
        try (var in = open()) {
            for (int next : Channel.<Integer>produce(Channel.rendezvous(), out -> out.send(in.read()))) {}
        }
        try (var in = open()) {
            Job job = launch(() -> in.read());
            finish(job);
        }
    }

    void otherwiseSafe(Channel<Integer> bytes) throws IOException {
        try (var in = open(); var scope = CoroutineScope.create()) {
            scope.launch(() -> in.read());
            scope.launch(() -> scope.launch(() -> {}));
        }
        launch(() -> {
            try (var in = open()) {
                in.read();
            }
        });
        try (var in = open()) {
            int first = in.read();
            launch(() -> IO.println(first));
        }
        try (var in = open()) {
            launch(() -> bytes.send(in.read()));
            bytes.receive();
        }
        try (var in = open()) {
            launch(() -> in.read());
            awaitCancellation();
        }
        var later = CoroutineScope.create();
        try (var in = open()) {
            later.launch(() -> in.read());
            later.close();
        }
    }

    private void finish(Job job) {
        job.join();
    }

    InputStream open() {
        return System.in;
    }
}
