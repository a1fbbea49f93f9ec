class Wrong {
    final Mutex mutex = new Mutex();

    void plain() {
        mutex.lock(); // warns
        delay(1);
        this.mutex.unlock();
    }

    void permit(Semaphore permits, Channel<String> outbox) {
        launch(() -> {
            permits.acquire(); // warns
            List.of("a").forEach(outbox::send);
            permits.release();
        });
    }

    void beforeTheTry(ReadWriteMutex lock) {
        lock.lockRead(); // warns
        pause();
        try {
            delay(1);
        } finally {
            lock.unlockRead();
        }
    }

    void earlyReturn(ReentrantLock lock, boolean done) {
        lock.lock(); // warns
        if (done) {
            lock.unlock();
            return;
        }
        try {
            delay(1);
        } catch (Exception e) {
            lock.unlock();
            throw e;
        }
        lock.unlock();
    }

    private void pause() {
        delay(1);
    }
}

class Right {
    final Mutex mutex = new Mutex();

    void inFinally() {
        for (int i = 0; i < 2; i++) {
            mutex.lock();
            try {
                delay(1);
            } finally {
                mutex.unlock();
            }
            delay(1);
        }
        mutex.lock();
        mutex.unlock();
    }

    void noWaitBetween(boolean early) {
        if (early) {
            mutex.lock();
            nonCancellable(() -> delay(1));
            launch(() -> delay(1));
            mutex.unlock();
        }
        delay(1);
        mutex.lock();
        mutex.unlock();
    }

    void handedOver(Semaphore permits, Semaphore other, RateLimiter limiter) {
        limiter.acquire();
        permits.acquire();
        delay(1);
        other.release();
        launch(() -> permits.release());
    }

    void inCatch() {
        mutex.lock();
        try {
            delay(1);
        } catch (Throwable failure) {
            mutex.unlock();
            throw failure;
        }
        mutex.unlock();
    }

    void shielded() {
        nonCancellable(() -> {
            mutex.lock();
            delay(1);
            mutex.unlock();
        });
    }
}
