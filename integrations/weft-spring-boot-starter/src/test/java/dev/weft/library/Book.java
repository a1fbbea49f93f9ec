package dev.weft.library;

import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;

@Entity
class Book {
    @Id
    int id;

    @ManyToOne(fetch = FetchType.LAZY)
    Author author;
}
