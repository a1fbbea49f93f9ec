package dev.weft.lint;

import com.sun.source.util.JavacTask;
import com.sun.source.util.Plugin;
import dev.weft.lint.checks.Check;

/** Warns of mistakes with Weft. javac starts it by itself, from the class path or the processor path. */
public final class WeftLint implements Plugin {
    /** For javac. */
    public WeftLint() {}

    @Override
    public String getName() {
        return "WeftLint";
    }

    @Override
    public boolean autoStart() {
        return true;
    }

    @Override
    public void init(JavacTask task, String... arguments) {
        task.addTaskListener(new Linter(task, Check::all));
    }
}
