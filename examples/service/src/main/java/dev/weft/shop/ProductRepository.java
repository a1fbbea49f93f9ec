package dev.weft.shop;

import org.springframework.data.jpa.repository.JpaRepository;

/** The products, by id. */
interface ProductRepository extends JpaRepository<ProductEntity, Integer> {}
