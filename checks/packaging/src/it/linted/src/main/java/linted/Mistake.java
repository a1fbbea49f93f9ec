package linted;

import dev.weft.flow.Flow;

/** Has one mistake, for weft-lint to find. */
final class Mistake {
    private Mistake() {}

    static void printAll(Flow<String> names) {
        names.onEach(IO::println);
    }
}
