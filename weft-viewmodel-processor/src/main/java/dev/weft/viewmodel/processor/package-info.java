/** The annotation processor that writes view models. Nothing here is API. */
@NullMarked
package dev.weft.viewmodel.processor;

import org.jspecify.annotations.NullMarked;
