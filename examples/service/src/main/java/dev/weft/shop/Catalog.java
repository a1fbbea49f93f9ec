package dev.weft.shop;

import dev.weft.shop.ProductPages.Part;
import jakarta.persistence.EntityManager;
import java.util.List;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.data.domain.Sort;
import org.springframework.stereotype.Service;

/** The products in the database: ordinary blocking JPA. */
@Service
class Catalog {
    record Product(int id, String name) {}

    private final ProductRepository products;
    private final EntityManager entities;
    private final String slowQuery;

    Catalog(ProductRepository products, EntityManager entities, @Value("${spring.datasource.url}") String url) {
        this.products = products;
        this.entities = entities;
        slowQuery = url.startsWith("jdbc:h2:")
                ? "select max(mod(x, 7)) from system_range(1, 1000000000000)"
                : "select 1 from pg_sleep(300)";
    }

    List<Product> all() {
        return products.findAll(Sort.by("id")).stream()
                .map(product -> new Product(product.id(), product.name()))
                .toList();
    }

    Part name(int product, boolean slow) throws NoSuchProductException {
        if (slow) {
            stall();
        }
        ProductEntity found = products.findById(product).orElseThrow(() -> new NoSuchProductException(product));
        return new Part(found.name(), Caller.current());
    }

    /** Runs a query that takes minutes. Its comment tells the server's list of queries whose it is. */
    void stall() {
        entities.createNativeQuery(slowQuery + " /* trace " + Caller.current().trace() + " */")
                .getResultList();
    }
}
