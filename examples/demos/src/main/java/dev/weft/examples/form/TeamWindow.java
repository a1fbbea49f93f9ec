package dev.weft.examples.form;

import static dev.weft.flow.WhileBusy.DROP;
import static dev.weft.swing.SwingBindings.bind;
import static dev.weft.swing.SwingBindings.bindEnabled;
import static dev.weft.swing.SwingBindings.bindRows;
import static dev.weft.swing.SwingBindings.bindSelectedBothWays;
import static dev.weft.swing.SwingBindings.bindSelectionBothWays;
import static dev.weft.swing.SwingBindings.bindText;
import static dev.weft.swing.SwingBindings.bindTextBothWays;
import static dev.weft.swing.SwingBindings.bindValueBothWays;
import static dev.weft.swing.SwingBindings.bindVisible;
import static dev.weft.swing.SwingEvents.onClick;
import static dev.weft.swing.SwingEvents.onEnter;

import com.formdev.flatlaf.FlatLightLaf;
import dev.weft.CoroutineScope;
import dev.weft.flow.StateFlow;
import dev.weft.swing.Column;
import dev.weft.swing.SwingScopes;
import dev.weft.viewmodel.Loadable;
import java.awt.Color;
import java.util.List;
import java.util.Objects;
import javax.swing.JLabel;
import org.jspecify.annotations.Nullable;

/** Binds a {@link TeamModel} to its widgets. Closing the window cancels its scope, and with it every request and binding. */
final class TeamWindow {
    final TeamWidgets view = new TeamWidgets();
    final CoroutineScope scope = SwingScopes.of(view.frame);
    final TeamModel model;

    private TeamWindow(Server server) {
        model = new TeamModel(server, scope);
        bindForm();
        bindTable();
        bindSelectedBothWays(scope, view.outage, server.outage);
    }

    /** Call it on the event thread. */
    static TeamWindow open(Server server) {
        FlatLightLaf.setup();
        var window = new TeamWindow(server);
        window.view.show();
        return window;
    }

    private void bindForm() {
        bindTextBothWays(scope, view.name, model.flowForName(), model::setName);
        bindTextBothWays(scope, view.email, model.flowForEmail(), model::setEmail);
        bindSelectionBothWays(scope, view.team, model.flowForTeam(), model::setTeam);
        bindValueBothWays(scope, view.hoursSlider, model.flowForHours(), model::setHours);
        bindValueBothWays(scope, view.hoursSpinner, model.flowForHours(), model::setHours);
        bindSelectedBothWays(scope, view.remote, model.flowForRemote(), model::setRemote);

        bindProblem(view.nameProblem, model.flowForNameProblem(), model.flowForName());
        bindProblem(view.emailProblem, model.flowForEmailProblem(), model.flowForEmail());
        bindText(scope, view.saveProblem, model.flowForSaveProblem().mapState(TeamWindow::orBlank));

        bindEnabled(scope, view.save, model.flowForCanSave());
        bindText(scope, view.save, model.flowForSaving().mapState(saving -> saving ? "Adding…" : "Add member"));
        onClick(scope, view.save, DROP, _ -> save());
        onEnter(scope, view.name, DROP, _ -> save());
        onEnter(scope, view.email, DROP, _ -> save());
    }

    private void save() {
        model.save();
        if (model.name().isEmpty()) {
            view.name.requestFocusInWindow();
        }
    }

    /** The problem of an empty field is only a hint. */
    private void bindProblem(JLabel label, StateFlow<@Nullable String> problem, StateFlow<String> input) {
        bindText(scope, label, problem.mapState(TeamWindow::orBlank));
        bind(scope, input.mapState(text -> colour(!text.isEmpty())), label::setForeground);
    }

    private void bindTable() {
        StateFlow<Loadable<List<Member>>> members = model.flowForMembers();
        bindRows(
                scope,
                view.table,
                members.mapState(state -> state.orElse(List.of())),
                Member::email,
                Column.of("Name", Member::name),
                Column.of("Email", Member::email),
                Column.of("Team", Member::team),
                Column.of("Hours", Integer.class, Member::hours),
                Column.of("Remote", Boolean.class, Member::remote));
        bindSelectionBothWays(scope, view.table, model.flowForSelected(), model::setSelected);

        StateFlow<Boolean> loading = members.mapState(Loadable::isLoading);
        StateFlow<Boolean> failed = members.mapState(state -> state instanceof Loadable.Failed);
        bindText(scope, view.status, members.combineState(model.flowForSelected(), TeamWindow::status));
        bind(
                scope,
                members.mapState(state -> colour(state instanceof Loadable.Failed<?> it && !it.isCancelled())),
                view.status::setForeground);
        bindVisible(scope, view.progress, loading);
        bind(scope, loading, view.progress::setIndeterminate); // its timer would run on while it is hidden
        bindEnabled(scope, view.cancel, loading);
        bindText(scope, view.reload, failed.mapState(it -> it ? "Retry" : "Reload"));
        onClick(scope, view.reload, DROP, _ -> model.reload());
        onClick(scope, view.cancel, DROP, _ -> model.cancelLoading());
    }

    private static String status(Loadable<List<Member>> members, @Nullable Member selected) {
        return switch (members) {
            case Loadable.Loading<?> _ -> "Loading…";
            case Loadable.Failed<?> failed when failed.isCancelled() -> "Cancelled";
            case Loadable.Failed<?> failed ->
                "Could not load: " + failed.failure().getMessage();
            case Loadable.Loaded<List<Member>>(var rows) ->
                rows.size() + " members" + (selected == null ? "" : ", " + selected.name() + " selected");
        };
    }

    private static Color colour(boolean isError) {
        return isError ? TeamWidgets.ERROR : TeamWidgets.HINT;
    }

    /** An empty label would lose its height, and the form would jump. */
    private static String orBlank(@Nullable String text) {
        return Objects.requireNonNullElse(text, " ");
    }
}
