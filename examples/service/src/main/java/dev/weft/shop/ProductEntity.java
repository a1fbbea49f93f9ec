package dev.weft.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** A product that the shop sells. */
@Entity
@Table(name = "shop_product")
class ProductEntity {
    @Id
    private int id;

    private String name = "";

    int id() {
        return id;
    }

    String name() {
        return name;
    }
}
