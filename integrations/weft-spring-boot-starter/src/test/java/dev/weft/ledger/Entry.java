package dev.weft.ledger;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;

/** Its key comes from a sequence, so Hibernate puts off the insert, and a number that is stored twice shows. */
@Entity
class Entry {
    @Id
    @GeneratedValue
    Long id;

    int number;

    static Entry of(int number) {
        var entry = new Entry();
        entry.number = number;
        return entry;
    }
}
