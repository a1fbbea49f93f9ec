package dev.weft.shop;

import org.springframework.data.jpa.repository.JpaRepository;

/** The sales, by product. */
interface SalesRepository extends JpaRepository<SalesEntity, Integer> {}
