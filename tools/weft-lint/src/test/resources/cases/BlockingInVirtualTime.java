import static java.lang.Thread.sleep;

class Wrong {
    void test() throws Exception {
        runTest(() -> {
            Thread.sleep(1); // warns
            launch(() -> withContext(Dispatchers.IO, () -> sleep(Duration.ZERO))); // warns
            TimeUnit.SECONDS.sleep(1); // warns
            Flow.of(1L).onEach(Thread::sleep).collect(); // warns
        });
        exploreSchedules(10, this::body);
    }

    private void body() throws InterruptedException {
        Thread.sleep(1); // warns
    }
}

class Right {
    void test() throws Exception {
        Thread.sleep(1);
        runBlocking(() -> Thread.sleep(1));
        runTest(() -> {
            delay(1);
            realTime(() -> launch(() -> Thread.sleep(1)));
            realTime(this::slow);
            Executors.newSingleThreadExecutor().submit(() -> {
                Thread.sleep(1);
                return 1;
            });
        });
    }

    private void slow() throws InterruptedException {
        Thread.sleep(1);
    }
}
