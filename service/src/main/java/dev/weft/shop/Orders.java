package dev.weft.shop;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static java.util.Objects.requireNonNull;

import java.util.List;
import org.springframework.jdbc.core.DataClassRowMapper;
import org.springframework.jdbc.core.RowMapper;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.support.GeneratedKeyHolder;
import org.springframework.stereotype.Repository;
import org.springframework.transaction.annotation.Transactional;

/** The orders in the database. */
@Repository
class Orders {
    record Order(long id, String customer, int product, boolean shipped) {}

    private static final RowMapper<Order> ORDER = new DataClassRowMapper<>(Order.class);

    private final JdbcClient database;
    private final Catalog catalog;

    Orders(JdbcClient database, Catalog catalog) {
        this.database = database;
        this.catalog = catalog;
    }

    /** With {@code slow}, the transaction stalls after its insert, so that a deadline rolls it back. */
    @Transactional
    Order place(int product, boolean slow) throws NoSuchProductException {
        catalog.name(product, false);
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
        String customer = Caller.current().user();
        var key = new GeneratedKeyHolder();
        database.sql("insert into shop_order (customer, product) values (?, ?)")
                .params(customer, product)
                .update(key, "id");
        return new Order(requireNonNull(key.getKey()).longValue(), customer, product, false);
    }

    List<Order> of(String customer) {
        return database.sql("select * from shop_order where customer = ? order by id")
                .param(customer)
                .query(ORDER)
                .list();
    }

    List<Order> unshipped() {
        return database.sql("select * from shop_order where not shipped order by id")
                .query(ORDER)
                .list();
    }

    void markShipped(Order order) {
        database.sql("update shop_order set shipped = true where id = ?")
                .param(order.id())
                .update();
    }
}
