class Wrong {
    private final Map<Integer, Integer> counts = new HashMap<>();

    void inALoop(List<Integer> items) {
        List<Integer> results = new ArrayList<>();
        var limit = new Semaphore(4);
        coroutineScope(() -> {
            for (int item : items) {
                launch(() -> results.add(item)); // warns
                launch(() -> limit.withPermit(() -> results.add(item))); // warns
                launch(() -> count(item));
            }
        });
        var text = new StringBuilder();
        coroutineScope(() -> items.forEach(item -> launch(() -> text.append(item)))); // warns
        var seen = new LinkedHashSet<Integer>();
        Flow.from(items).mapConcurrent(4, seen::add).collect(); // warns
        var queue = new ArrayDeque<Integer>();
        awaitAll(items.stream().map(item -> async(() -> queue.offer(item))).toList()); // warns
    }

    private void count(int item) {
        this.counts.merge(item, 1, Integer::sum); // warns
    }

    void two() {
        var log = new ArrayList<String>();
        runBlocking(Dispatchers.IO.limitedParallelism(2).plus(new CoroutineName("two")), () -> {
            launch(() -> log.add("one")); // warns
            launch(new CoroutineName("other"), () -> log.add("other")); // warns
        });
        var raced = new ArrayList<String>();
        race(() -> raced.add("one"), // warns
                () -> raced.add("other")); // warns
    }

    void inAScope(Mutex mutex) {
        var log = new ArrayList<String>();
        var scope = CoroutineScope.supervised();
        while (isActive()) {
            scope.launch(() -> {
                mutex.lock();
                mutex.unlock();
                log.add("after the lock"); // warns
            });
        }
    }
}

class Right {
    private final List<Integer> results = new ArrayList<>();
    private final Dispatcher owner = Dispatchers.serial("owner");

    void guarded(List<Integer> items, Mutex mutex, ReentrantLock lock) {
        var single = new Semaphore(1);
        for (int item : items) {
            launch(() -> mutex.withLock(() -> results.add(item)));
            launch(() -> single.withPermit(() -> results.add(item)));
            launch(() -> withContext(owner, () -> results.add(item)));
            launch(() -> add(item));
            launch(() -> {
                synchronized (results) {
                    items.forEach(results::add);
                }
                lock.lock();
                try {
                    results.add(item);
                } finally {
                    lock.unlock();
                }
            });
        }
    }

    private synchronized void add(int item) {
        results.add(item);
    }

    void serial(List<Integer> items, CoroutineScope unknown, CoroutineContext context) {
        var ui = CoroutineScope.create(Dispatchers.main());
        for (int item : items) {
            launch(owner, () -> results.add(item));
            launch(Dispatchers.IO.limitedParallelism(1), () -> results.add(item));
            launch(context, () -> results.add(item));
            unknown.launch(() -> results.add(item));
            ui.launch(() -> results.add(item));
        }
        runBlocking(() -> items.forEach(item -> launch(() -> results.add(item))));
        CoroutineContext growing = owner;
        growing = new CoroutineName("name").plus(growing);
        withContext(growing, () -> addAll(items));
        runBlocking(() -> addAll(items));
        withContext(owner, () -> coroutineScope(() -> addAll(items)));
        runTest(() -> items.forEach(item -> launch(Dispatchers.IO, () -> results.add(item))));
    }

    private void addAll(List<Integer> items) {
        items.forEach(item -> launch(() -> results.add(item)));
    }

    void oneAtATime(List<Integer> items, boolean early) {
        var log = new ArrayList<Integer>();
        for (int item : items) {
            launch(() -> log.add(item)).join();
            Job job = launch(() -> log.add(item));
            job.join();
            coroutineScope(() -> launch(() -> log.add(item)));
        }
        Flow.from(items).mapConcurrent(1, log::add).collect(added -> log.add(0));
        if (early) {
            launch(() -> log.add(1));
        } else {
            launch(() -> log.add(2));
        }
    }

    void notShared(List<Integer> items, List<Integer> unknown) {
        List<Integer> safe = Collections.synchronizedList(new ArrayList<>());
        var concurrent = new ConcurrentHashMap<Integer, Integer>();
        var slots = new ArrayList<>(items);
        for (int item : items) {
            var each = new ArrayList<Integer>();
            launch(() -> {
                var own = new ArrayList<Integer>();
                own.add(slots.get(0));
                each.add(item);
                safe.add(item);
                unknown.add(item);
                concurrent.put(item, item);
                slots.set(item, item);
                new Right().results.add(item);
                collectLocally();
            });
            launch(new Worker());
        }
    }

    private void collectLocally() {
        var local = new ArrayList<Integer>();
        local.add(1);
    }

    static class Worker implements Action<RuntimeException> {
        final List<Integer> own = new ArrayList<>();

        @Override
        public void run() {
            own.add(1);
        }
    }
}
