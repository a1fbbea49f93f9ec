package dev.weft.dump;

/** Why there is no dump, in words for the user. */
final class Refusal extends Exception {
    private static final long serialVersionUID = 1L;

    Refusal(String message) {
        super(message);
    }
}
