/**
 * The annotation processor that writes view models.
 *
 * <p><b>Nothing here is API.</b> The package is not exported to applications. The class path shows its public types
 * all the same, but they may change or go in any release.
 */
@NullMarked
package dev.weft.viewmodel.processor;

import org.jspecify.annotations.NullMarked;
