/** The bridge to RxJava 3. */
@NullMarked
package dev.weft.rxjava3;

import org.jspecify.annotations.NullMarked;
