package dev.weft.shop;

import static java.util.Objects.requireNonNull;

import dev.weft.shop.Orders.Order;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import org.jspecify.annotations.Nullable;

/** A customer's order of one product. */
@Entity
@Table(name = "shop_order")
class OrderEntity {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private @Nullable Long id;

    private String customer = "";
    private int product;
    private boolean shipped;

    /** For Hibernate. */
    OrderEntity() {}

    OrderEntity(String customer, int product) {
        this.customer = customer;
        this.product = product;
    }

    Order toOrder() {
        return new Order(requireNonNull(id, "the order has not been saved"), customer, product, shipped);
    }
}
