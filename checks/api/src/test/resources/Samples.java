package sample;

import dev.weft.CoroutineScope;
import dev.weft.viewmodel.LifecycleViewModel;
import dev.weft.viewmodel.Published;
import dev.weft.viewmodel.PublishedSubClass;
import dev.weft.viewmodel.ViewModel;
import dev.weft.viewmodel.ViewModelImpl;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One interface for each shape of class that the processor generates. */
public final class Samples {
    public interface Counter extends ViewModel {
        @Published
        String title();

        @Published
        int getCount();

        @Published
        boolean isOn();

        @Published
        @Nullable
        String note();
    }

    public interface Listing<T extends Comparable<T>> extends LifecycleViewModel {
        @Published
        List<T> items();

        void reload();
    }

    public interface Labelled extends ViewModel {
        @Published
        String label();
    }

    public interface Account extends Labelled {
        @Published
        long balance();
    }

    public static class Screen extends ViewModelImpl {
        protected Screen(int depth, CoroutineScope scope) {
            super(scope);
        }
    }

    @PublishedSubClass(superClass = Screen.class)
    static final class AccountScreen extends BaseAccountImpl {
        AccountScreen(CoroutineScope scope) {
            super("", 0, 1, scope);
        }
    }
}
