/** What the toolkit modules have in common. Nothing here is API. */
@NullMarked
package dev.weft.ui;

import org.jspecify.annotations.NullMarked;
