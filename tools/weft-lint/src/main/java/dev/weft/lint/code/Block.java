package dev.weft.lint.code;

import com.sun.source.util.TreePath;

/**
 * A function that is given to a call.
 *
 * @param function a lambda, a method reference, or the method of an anonymous or nested class
 */
public record Block(Call call, TreePath function, Role role) {}
