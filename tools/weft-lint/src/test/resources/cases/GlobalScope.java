import static dev.weft.CoroutineScope.global;

class Wrong {
    final CoroutineScope scope = CoroutineScope.global(); // warns
    Supplier<CoroutineScope> later = CoroutineScope::global; // warns

    class Nested {
        void start() {
            global().launch(() -> {}); // warns
        }
    }
}

class Right {
    static Object global() {
        return CoroutineScope.supervised();
    }

    Object own = global();

    boolean isGlobal(CoroutineScope scope) {
        return scope == CoroutineScope.global()
                || scope.equals(CoroutineScope.global())
                || CoroutineScope.global().equals(scope);
    }
}
