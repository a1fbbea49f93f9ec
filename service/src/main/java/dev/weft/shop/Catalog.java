package dev.weft.shop;

import dev.weft.shop.ProductPages.Part;
import java.util.List;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** The products in the database: ordinary blocking JDBC. */
@Repository
class Catalog {
    record Product(int id, String name) {}

    private final JdbcClient database;
    private final String slowQuery;

    Catalog(JdbcClient database, @Value("${spring.datasource.url}") String url) {
        this.database = database;
        slowQuery = url.startsWith("jdbc:h2:")
                ? "select max(mod(x, 7)) from system_range(1, 1000000000000)"
                : "select pg_sleep(300)";
    }

    List<Product> all() {
        return database.sql("select id, name from shop_product order by id")
                .query((row, _) -> new Product(row.getInt("id"), row.getString("name")))
                .list();
    }

    Part name(int product, boolean slow) throws NoSuchProductException {
        if (slow) {
            stall();
        }
        String name = database.sql("select name from shop_product where id = ?")
                .param(product)
                .query(String.class)
                .optional()
                .orElseThrow(() -> new NoSuchProductException(product));
        return new Part(name, Caller.current());
    }

    /** Runs a query that takes minutes. Its comment tells the server's list of queries whose it is. */
    void stall() {
        database.sql(slowQuery + " /* trace " + Caller.current().trace() + " */")
                .query()
                .listOfRows();
    }
}
