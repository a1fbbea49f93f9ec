package dev.weft.spring.web;

import dev.weft.spring.support.ResponseJobs;
import java.util.function.UnaryOperator;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.Ordered;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.annotation.Order;
import org.springframework.core.task.VirtualThreadTaskExecutor;
import org.springframework.web.reactive.DispatcherHandler;
import org.springframework.web.reactive.HandlerAdapter;
import org.springframework.web.reactive.config.BlockingExecutionConfigurer;
import org.springframework.web.reactive.config.WebFluxConfigurer;
import org.springframework.web.reactive.result.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;

/** Controllers on an event loop. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(DispatcherHandler.class)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
final class WebFluxConfiguration {
    @Bean
    @ConditionalOnBooleanProperty(name = "weft.web.return-values.enabled", matchIfMissing = true)
    static BeanPostProcessor weftReturnValues(
            ObjectProvider<ResponseJobs> jobs, ObjectProvider<ResponseShutdown> shutdown) {
        return new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                if (bean instanceof ReactiveAdapterRegistry registry && name.equals("webFluxAdapterRegistry")) {
                    ResponseShutdown closing = shutdown.getObject();
                    ReturnValues.register(
                            registry,
                            jobs.getObject(),
                            (flow, values) -> Flux.deferContextual(
                                    context -> closing.limit(flow, values, WebFluxResponseType.in(context))),
                            UnaryOperator.identity());
                }
                return bean;
            }
        };
    }

    @Bean
    @ConditionalOnBooleanProperty(name = "weft.web.return-values.enabled", matchIfMissing = true)
    WebFluxLateResults weftLateResults(ObjectProvider<HandlerAdapter> adapters) {
        return new WebFluxLateResults(adapters);
    }

    @Bean
    @ConditionalOnBooleanProperty(name = "weft.web.return-values.enabled", matchIfMissing = true)
    WebFluxResponseType weftResponseType() {
        return new WebFluxResponseType();
    }

    /** A scope function would stall the event loop. This comes first, so that another configurer's executor wins. */
    @Bean
    @Order(Ordered.HIGHEST_PRECEDENCE)
    @ConditionalOnBooleanProperty(name = "weft.web.virtual-threads.enabled", matchIfMissing = true)
    WebFluxConfigurer weftVirtualThreads() {
        return new WebFluxConfigurer() {
            @Override
            public void configureBlockingExecution(BlockingExecutionConfigurer configurer) {
                configurer.setExecutor(new VirtualThreadTaskExecutor("controller-"));
            }
        };
    }

    @Bean
    @ConditionalOnBooleanProperty(name = "weft.web.unwrap-exceptions.enabled", matchIfMissing = true)
    WebFluxUnwrapping weftUnwrapping(ObjectProvider<RequestMappingHandlerAdapter> adapters) {
        return new WebFluxUnwrapping(adapters);
    }

    @Bean
    @ConditionalOnBooleanProperty(name = "weft.web.timeouts.enabled", matchIfMissing = true)
    WebFluxTimeouts weftTimeouts() {
        return new WebFluxTimeouts();
    }

    /** A launch captures thread-locals, so Reactor has to fill them from its context. As in Boot, the hook stays. */
    @Bean
    @Lazy(false)
    @ConditionalOnBooleanProperty(name = "weft.context.enabled", matchIfMissing = true)
    @ConditionalOnProperty(name = "spring.reactor.context-propagation", havingValue = "auto", matchIfMissing = true)
    InitializingBean weftReactorContextPropagation() {
        return Hooks::enableAutomaticContextPropagation;
    }

    @Bean
    @ConditionalOnBooleanProperty(name = "weft.context.enabled", matchIfMissing = true)
    @ConditionalOnClass(name = "org.springframework.security.web.server.WebFilterChainProxy")
    WebFilter weftUserFilter() {
        return new WebFluxUserFilter();
    }
}
