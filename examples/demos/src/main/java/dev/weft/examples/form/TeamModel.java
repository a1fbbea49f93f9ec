package dev.weft.examples.form;

import dev.weft.CoroutineScope;
import dev.weft.viewmodel.Loadable;
import dev.weft.viewmodel.Loader;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The form's rules. It knows no widget, so it is tested in virtual time. */
final class TeamModel extends BaseTeamViewModelImpl {
    private static final Pattern ADDRESS = Pattern.compile("[^@]+@[^@.][^@]*\\.[^@.]+");

    private final Server server;
    private final Loader<List<Member>> loader;

    TeamModel(Server server, CoroutineScope scope) {
        super(scope, new BaseTeamViewModelBuilder().team(Server.TEAMS.getFirst()));
        this.server = server;
        this.loader = Loader.start(scope, server::members);

        bindMembers(loader.state());
        bindNameProblem(flowForName().<@Nullable String>mapState(name -> name.isBlank() ? "Enter a name" : null));
        bindEmailProblem(flowForEmail()
                .<Loadable<List<Member>>, @Nullable String>combineState(flowForMembers(), TeamModel::checkEmail));
        bindCanSave(flowForSaving()
                .combineState(
                        flowForNameProblem(),
                        flowForEmailProblem(),
                        (saving, name, email) -> !saving && name == null && email == null));
    }

    private static @Nullable String checkEmail(String email, Loadable<List<Member>> members) {
        if (!ADDRESS.matcher(email).matches()) {
            return "Enter an address like name@example.com";
        }
        return members.orElse(List.of()).stream()
                .filter(member -> member.email().equals(email))
                .map(member -> "A member has this address already")
                .findAny()
                .orElse(null);
    }

    @Override
    public void setEmail(String email) {
        super.setEmail(email.replaceAll("\\s", "").toLowerCase(Locale.ROOT));
    }

    @Override
    public void save() {
        if (!canSave()) {
            return;
        }
        var member = new Member(name().strip(), email(), team(), hours(), isRemote());
        setSaveProblem(null);
        setSaving(true);
        try {
            server.add(member);
            if (name().strip().equals(member.name()) && email().equals(member.email())) { // else the user has typed on
                setName("");
                setEmail("");
            }
            loader.reload();
        } catch (IOException failure) {
            setSaveProblem("Not added: " + failure.getMessage());
        } finally {
            setSaving(false);
        }
    }

    @Override
    public void reload() {
        loader.reload();
    }

    @Override
    public void cancelLoading() {
        loader.cancel();
    }
}
