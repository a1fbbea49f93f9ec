class Wrong {
    void each(Channel<String> inbox, Mutex mutex) {
        try { delay(1); } catch (Throwable t) { t.printStackTrace(); } // warns
        try { inbox.receive(); } catch (Error e) {} // warns
        try { mutex.withLock(() -> {}); } catch (CancelledError _) {} // warns
        try { inbox.send(""); } catch (IllegalStateException | CancelledError e) {} // warns
        try { for (String line : inbox) {} } catch (Throwable t) {} // warns
        try { inbox.forEach(IO::println); } catch (Throwable t) {} // warns
        try { List.of("a").forEach(inbox::send); } catch (Throwable t) {} // warns
        try { pause(); } catch (Throwable t) {} // warns
        try { new Library().fetch(); } catch (Throwable t) {} // warns
        try { delay(1); } catch (Exception e) { throw e; } catch (Throwable t) {} // warns
        try { delay(1); } catch (Throwable t) { throw new RuntimeException(t); } // warns
        try { delay(1); } catch (Throwable t) { if (t instanceof IllegalStateException e) throw e; } // warns
        try { delay(1); } catch (Throwable t) { if (t instanceof IllegalStateException) throw t; } // warns
        try { delay(1); } catch (Throwable t) { log(t); } // warns
    }

    void nested() {
        launch(new Action<RuntimeException>() {
            @Override
            public void run() {
                try { yieldNow(); } catch (Throwable t) {} // warns
            }
        });
        nonCancellable(() -> withTimeout(Duration.ZERO, () -> {
            try { delay(1); } catch (Throwable t) {} // warns
        }));
    }

    public static void main(String[] args) {
        coroutineScope(() -> {
            try { delay(1); } catch (Throwable t) {} // warns
        });
    }

    private void pause() {
        if (isActive()) {
            pause();
        }
        delay(1);
    }

    private static void log(Throwable failure) {
        IO.println(failure);
    }
}

class Library {
    @dev.weft.annotation.Waits
    void fetch() {}

    static void throwIfUnchecked(Throwable failure) {}

    static RuntimeException sneak(Throwable failure) {
        return null;
    }
}

class Right {
    void rethrown() throws Throwable {
        try { delay(1); } catch (Exception e) {}
        try { delay(1); } catch (AssertionError e) {}
        try { delay(1); } catch (Throwable t) { IO.println(t); throw t; }
        try { delay(1); } catch (CancelledError e) { throw e; } catch (Throwable t) {}
        try { delay(1); } catch (Error e) { throw e; } catch (Throwable t) {}
        try { delay(1); } catch (Throwable t) { if (t instanceof CancelledError e) throw e; }
        try { delay(1); } catch (Throwable t) { if (t instanceof Error) throw (Error) t; }
        try { delay(1); } catch (Throwable t) { switch (t) { case CancelledError e -> throw e; default -> {} } }
        try { delay(1); } catch (Throwable t) { ensureActive(); }
        try { delay(1); } catch (Throwable t) { handle("delay", t); }
        try { delay(1); } catch (Throwable t) { Library.throwIfUnchecked(t); }
        try { delay(1); } catch (Throwable t) { throw Library.sneak(t); }
        Throwable failure = null;
        try { delay(1); } catch (Throwable t) { failure = t; }
        throw failure;
    }

    Throwable returned() {
        try { delay(1); } catch (Throwable t) { return t; }
        return null;
    }

    private static void handle(String what, Throwable failure) {
        if (failure instanceof CancelledError cancelled) {
            throw cancelled;
        }
    }

    void noWait(Channel<String> inbox, Thread thread) {
        try { thread.join(); } catch (Throwable t) {}
        try { launch(() -> delay(1)); } catch (Throwable t) {}
        try { Runnable later = () -> delay(1); } catch (Throwable t) {}
        try { nonCancellable(() -> delay(1)); } catch (Throwable t) {}
        try { var _ = Flow.of(1).onEach(n -> delay(1)); } catch (Throwable t) {}
    }

    void nothingCancels() {
        nonCancellable(() -> {
            try { delay(1); } catch (Throwable t) {}
        });
        nonCancellable(this::sayGoodbye);
        Thread.startVirtualThread(() -> {
            try { delay(1); } catch (Throwable t) {}
        });
    }

    private void sayGoodbye() {
        try { delay(1); } catch (Throwable t) {}
    }

    public static void main(String[] args) {
        try { runBlocking(() -> delay(1)); } catch (Throwable t) {}
    }

    @org.junit.jupiter.api.Test
    void test() {
        try { runBlocking(() -> delay(1)); } catch (Throwable t) {}
    }
}
