package dev.weft.examples.form;

import dev.weft.viewmodel.Loadable;
import dev.weft.viewmodel.Published;
import dev.weft.viewmodel.ViewModel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that the form window shows. A default method gives a property its initial value. */
public interface TeamViewModel extends ViewModel {
    /** The new member's name. */
    @Published
    default String name() {
        return "";
    }

    /** The new member's address, in lower case and without blanks. */
    @Published
    default String email() {
        return "";
    }

    /** The new member's team. */
    @Published
    String team();

    /** The new member's hours in a week. */
    @Published
    default int hours() {
        return 40;
    }

    /** Whether the new member works from home. */
    @Published
    default boolean isRemote() {
        return false;
    }

    /** What is wrong with the name, or null if nothing is. */
    @Published
    @Nullable
    String nameProblem();

    /** What is wrong with the address, or null if nothing is. */
    @Published
    @Nullable
    String emailProblem();

    /** Whether the form is being sent. */
    @Published
    default boolean isSaving() {
        return false;
    }

    /** Whether the form is valid, and not being sent already. */
    @Published
    default boolean canSave() {
        return false;
    }

    /** Why the last member could not be added, or null. */
    @Published
    @Nullable
    String saveProblem();

    /** The rows of the table. */
    @Published
    default Loadable<List<Member>> members() {
        return Loadable.loading();
    }

    /** The selected row, if there is one. */
    @Published
    @Nullable
    Member selected();

    /** Sends the form if it {@link #canSave}, and waits for the answer. */
    void save();

    /** Loads the table again. */
    void reload();

    /** Stops loading the table. */
    void cancelLoading();
}
