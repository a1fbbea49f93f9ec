class Wrong {
    void cleanUp(Channel<String> peer, Job job, List<Job> jobs) {
        try {
            awaitCancellation();
        } finally {
            peer.send("goodbye"); // warns
            job.cancelAndJoin(); // warns
            jobs.forEach(Job::join); // warns
            jobs.forEach(each -> each.join()); // warns
            withTimeout(Duration.ofSeconds(1), () -> { // warns
                peer.send("goodbye");
            });
            flush(); // warns
            flush(); // warns
            if (!isActive()) {
                delay(1); // warns
            }
        }
    }

    private void flush() {
        delay(1);
        delay(1);
    }
}

class Right {
    void cleanUp(Channel<String> peer, Job job, Mutex mutex, CoroutineScope scope) {
        try {
            delay(1);
        } finally {
            nonCancellable(() -> withTimeout(Duration.ofSeconds(1), () -> peer.send("goodbye")));
            nonCancellable(job::join);
            flush();
            tryToFlush();
            job.cancel();
            peer.close();
            mutex.unlock();
            scope.launch(() -> peer.send("goodbye"));
            scope.close();
            if (isActive()) {
                peer.send("done");
            }
        }
        nonCancellable(() -> {
            try {
                delay(1);
            } finally {
                delay(1);
            }
        });
    }

    private void flush() {
        nonCancellable(() -> delay(1));
    }

    @SuppressWarnings("SwallowedCancellation")
    private void tryToFlush() {
        try {
            delay(1);
        } catch (CancelledError skipped) {
            IO.println("not flushed");
        }
    }

    public static void main(String[] args) {
        Job job = CoroutineScope.create().launch(() -> {});
        try {
            IO.readln();
        } finally {
            job.cancelAndJoin();
        }
    }
}
