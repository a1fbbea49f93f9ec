/** Controllers on MVC and WebFlux: what they return, how they fail, and the request in their coroutines. */
@NullMarked
package dev.weft.spring.web;

import org.jspecify.annotations.NullMarked;
