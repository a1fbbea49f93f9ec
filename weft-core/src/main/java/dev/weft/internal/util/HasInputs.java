package dev.weft.internal.util;

import java.util.List;

/** A value that is a function of some variables. Every {@code StateFlow} is one, which lets view models see its sources. */
public interface HasInputs {
    /** The variables, each once. Those of a {@code StateFlow} are {@code MutableStateFlow}s. */
    List<?> inputs();
}
