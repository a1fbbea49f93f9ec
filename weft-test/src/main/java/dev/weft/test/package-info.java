/** Tests of coroutines in virtual time, under any test framework. Start with {@link dev.weft.test.TestCoroutines}. */
@NullMarked
package dev.weft.test;

import org.jspecify.annotations.NullMarked;
