/** What the starter's parts share. */
@NullMarked
package dev.weft.spring.support;

import org.jspecify.annotations.NullMarked;
