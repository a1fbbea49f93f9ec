package dev.weft.shop;

import java.util.List;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;

/** The orders, by id. */
interface OrderRepository extends JpaRepository<OrderEntity, Long> {
    List<OrderEntity> findByCustomerOrderById(String customer);

    List<OrderEntity> findByShippedFalseOrderById();

    @Modifying
    @Query("update OrderEntity set shipped = true where id = :id")
    void markShipped(long id);
}
