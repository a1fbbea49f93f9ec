package dev.weft.shop;

/** It is checked, and still reaches its handler when a child throws it. */
final class NoSuchProductException extends Exception {
    private static final long serialVersionUID = 1L;

    NoSuchProductException(int product) {
        super("There is no product " + product);
    }
}
