/** A small shop on Spring Boot. Start with {@link dev.weft.shop.CoroutinePages}. */
@NullMarked
package dev.weft.shop;

import org.jspecify.annotations.NullMarked;
