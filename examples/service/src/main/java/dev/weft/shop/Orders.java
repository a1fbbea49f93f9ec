package dev.weft.shop;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;

import java.util.List;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** The orders in the database, and the transactions that change them. */
@Service
class Orders {
    record Order(long id, String customer, int product, boolean shipped) {}

    private final OrderRepository orders;
    private final SalesRepository sales;
    private final Catalog catalog;

    Orders(OrderRepository orders, SalesRepository sales, Catalog catalog) {
        this.orders = orders;
        this.sales = sales;
        this.catalog = catalog;
    }

    /** With {@code slow}, the transaction stalls after its insert, so that a deadline rolls it back. */
    @Transactional
    Order place(int product, boolean slow) throws NoSuchProductException {
        sales.findById(product)
                .orElseThrow(() -> new NoSuchProductException(product))
                .addOne();
        Order order = insert(product);
        if (slow) {
            catalog.stall();
        }
        return order;
    }

    /** A mistake, on purpose: the child's insert would be no part of the transaction, so it is refused. */
    @Transactional
    Order placeFromChild(int product) {
        return coroutineScope(() -> async(() -> insert(product)).await());
    }

    private Order insert(int product) {
        return orders.save(new OrderEntity(Caller.current().user(), product)).toOrder();
    }

    List<Order> of(String customer) {
        return orders.findByCustomerOrderById(customer).stream()
                .map(OrderEntity::toOrder)
                .toList();
    }

    List<Order> unshipped() {
        return orders.findByShippedFalseOrderById().stream()
                .map(OrderEntity::toOrder)
                .toList();
    }

    @Transactional
    void markShipped(Order order) {
        orders.markShipped(order.id());
    }
}
