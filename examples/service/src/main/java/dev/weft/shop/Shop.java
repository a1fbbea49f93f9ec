package dev.weft.shop;

import dev.weft.Dispatchers;
import jakarta.servlet.DispatcherType;
import java.util.List;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.web.SecurityFilterChain;

/** The application. Nothing here sets Weft up: the starter does. */
@SpringBootApplication(proxyBeanMethods = false)
public class Shop {
    private static final String USAGE = """
            Usage: ./demo service [--PROPERTY=VALUE...]
            Runs a small shop on 127.0.0.1 until Ctrl-C. It takes Spring Boot's properties, such as:
              --server.port=N                         The port (default: 8080; 0 picks a free one)
              --spring.datasource.url=JDBC_URL        A PostgreSQL database (default: H2, in memory)
              --spring.threads.virtual.enabled=false  Serve requests on platform threads
            """;

    /** Runs the shop until the JVM is told to end. */
    public static void main(String[] args) {
        if (List.of(args).contains("--help") || List.of(args).contains("-h")) {
            System.out.print(USAGE);
        } else {
            SpringApplication.run(Shop.class, args);
        }
    }

    /** A demonstration believes whatever name it is given. */
    @Bean
    AuthenticationManager anybody() {
        return login -> UsernamePasswordAuthenticationToken.authenticated(login.getName(), null, List.of());
    }

    @Bean
    SecurityFilterChain security(HttpSecurity http, AuthenticationManager anybody) {
        return http.authenticationManager(anybody)
                .httpBasic(Customizer.withDefaults())
                .csrf(csrf -> csrf.disable())
                .sessionManagement(sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                .authorizeHttpRequests(requests -> requests.dispatcherTypeMatchers(DispatcherType.ERROR)
                        .permitAll()
                        .anyRequest()
                        .authenticated())
                .build();
    }

    @EventListener
    void welcome(ApplicationReadyEvent ready) {
        String port = ready.getApplicationContext().getEnvironment().getProperty("local.server.port");
        System.out.print("""

                The shop is open at %1$s, on the %2$s scheduler. Any name and password will do:
                  curl -u ada:x %1$s/products/1
                  curl -u ada:x '%1$s/products/1?slow=true'
                  curl -u ada:x -N %1$s/events
                  curl -u ada:x -d product=1 %1$s/orders
                """.formatted("http://127.0.0.1:" + port, Dispatchers.isTuned() ? "tuned" : "JDK's"));
    }
}
