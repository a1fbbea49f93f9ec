/** View models whose properties can be read, observed and bound. Start with {@link dev.weft.viewmodel.Published}. */
@NullMarked
package dev.weft.viewmodel;

import org.jspecify.annotations.NullMarked;
