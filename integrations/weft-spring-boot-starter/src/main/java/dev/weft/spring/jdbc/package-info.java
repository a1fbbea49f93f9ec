/** Data sources and transactions: cancellable statements, and the guards on what a child may use. */
@NullMarked
package dev.weft.spring.jdbc;

import org.jspecify.annotations.NullMarked;
