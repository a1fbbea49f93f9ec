import org.jspecify.annotations.NullMarked;

/** Weft in a Spring Boot service. It works by being on the class path, and its properties begin with {@code weft}. */
@NullMarked
open module dev.weft.spring {
    requires transitive dev.weft;
    requires dev.weft.jdbc;
    requires dev.weft.micrometer;
    requires dev.weft.reactor;
    requires context.propagation;
    requires java.management;
    requires java.sql;
    requires jdk.management;
    requires org.apache.commons.logging;
    requires spring.aop;
    requires spring.beans;
    requires spring.boot;
    requires spring.boot.autoconfigure;
    requires spring.context;
    requires spring.core;
    requires static dev.weft.kafka;
    requires static dev.weft.resilience4j;
    requires static io.github.resilience4j.core;
    requires static io.github.resilience4j.spring6;
    requires static jakarta.persistence;
    requires static jakarta.servlet;
    requires static java.naming;
    requires static micrometer.core;
    requires static micrometer.observation;
    requires static micrometer.tracing;
    requires static org.aspectj.weaver;
    requires static org.hibernate.orm.core;
    requires static spring.boot.actuator;
    requires static spring.boot.actuator.autoconfigure;
    requires static spring.jdbc;
    requires static spring.kafka;
    requires static spring.orm;
    requires static spring.security.core;
    requires static spring.test;
    requires static spring.tx;
    requires static spring.web;
    requires static spring.webflux;
    requires static spring.webmvc;

    exports dev.weft.spring;
    exports dev.weft.spring.kafka;
}
