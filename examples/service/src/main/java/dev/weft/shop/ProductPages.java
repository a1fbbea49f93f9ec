package dev.weft.shop;

import java.time.Duration;

/** Puts a product's page together from the database and two back ends, which it asks at the same time. */
interface ProductPages {
    /** One source's answer, and whom that source believed it was answering. */
    record Part(String value, Caller caller) {}

    record Page(Part name, Part price, Part rating) {}

    /** With {@code slow}, the database takes longer than any deadline. */
    Page load(int product, boolean slow, Duration deadline) throws NoSuchProductException;
}
