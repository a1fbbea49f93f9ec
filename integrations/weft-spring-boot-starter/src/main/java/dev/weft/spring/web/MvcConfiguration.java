package dev.weft.spring.web;

import dev.weft.spring.support.ResponseJobs;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerExceptionResolver;

/** Controllers on a servlet container. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(DispatcherServlet.class)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
final class MvcConfiguration {
    @Bean
    @ConditionalOnBooleanProperty(name = "weft.web.return-values.enabled", matchIfMissing = true)
    static MvcReturnValues weftReturnValues(
            ObjectProvider<ResponseJobs> jobs, ObjectProvider<ResponseShutdown> shutdown) {
        return new MvcReturnValues(jobs, shutdown);
    }

    @Bean
    @ConditionalOnBooleanProperty(name = "weft.web.unwrap-exceptions.enabled", matchIfMissing = true)
    MvcUnwrapping weftUnwrapping(ObjectProvider<HandlerExceptionResolver> resolvers) {
        return new MvcUnwrapping(resolvers);
    }

    @Bean
    @ConditionalOnBooleanProperty(name = "weft.web.timeouts.enabled", matchIfMissing = true)
    MvcTimeouts weftTimeouts() {
        return new MvcTimeouts();
    }
}
