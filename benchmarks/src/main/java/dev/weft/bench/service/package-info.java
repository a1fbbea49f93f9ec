/** The reference service under load, as a packaged jar on PostgreSQL. */
@NullMarked
package dev.weft.bench.service;

import org.jspecify.annotations.NullMarked;
