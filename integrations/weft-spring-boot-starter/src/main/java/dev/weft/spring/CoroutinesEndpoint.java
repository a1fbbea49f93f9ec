package dev.weft.spring;

import dev.weft.CoroutineDump;
import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.spring.support.ResponseJobs;
import java.util.stream.Stream;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** The coroutine dump: of the scope beans and the returned flows, or in debug mode of everything. */
@Endpoint(id = "coroutines")
final class CoroutinesEndpoint {
    private final ObjectProvider<CoroutineScope> scopes;
    private final ResponseJobs responses;

    CoroutinesEndpoint(ObjectProvider<CoroutineScope> scopes, ResponseJobs responses) {
        this.scopes = scopes;
        this.responses = responses;
    }

    @ReadOperation(produces = "text/plain;charset=UTF-8")
    String dump() {
        if (Boolean.getBoolean("weft.debug")) {
            return CoroutineDump.all().toString();
        }
        Stream<Job> ofScopes = scopes.stream()
                .filter(scope -> !scope.equals(CoroutineScope.global()))
                .map(CoroutineScope::job);
        return CoroutineDump.of(
                        Stream.concat(ofScopes, responses.running().stream()).toArray(Job[]::new))
                .toString();
    }
}
