package dev.weft.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import jakarta.persistence.Version;

/** How many of one product are sold. Of two transactions that change it at once, one fails and is tried again. */
@Entity
@Table(name = "shop_sales")
class SalesEntity {
    @Id
    private int product;

    @SuppressWarnings("UnusedVariable") // Hibernate reads it
    private long sold;

    @Version
    private long version;

    void addOne() {
        sold++;
    }
}
