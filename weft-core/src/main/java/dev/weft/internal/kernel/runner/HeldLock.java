package dev.weft.internal.kernel.runner;

import dev.weft.Job;
import java.util.List;

/** A lock as the search for deadlocks sees it. All its waiters share this one object, so its holders are listed once. */
public interface HeldLock {
    /** The jobs that can be expected to release it. Empty if it is free, or if anything else could. Any thread may ask. */
    List<? extends Job> holders();
}
