package dev.weft.spring.jdbc;

import org.springframework.util.ClassUtils;

/** Which of the optional libraries the application has. */
final class Libraries {
    static final boolean SPRING_JDBC = has("org.springframework.jdbc.datasource.ConnectionProxy");
    static final boolean JPA =
            has("org.springframework.orm.jpa.JpaTransactionManager") && has("jakarta.persistence.EntityManager");
    static final boolean SPRING_TEST = has("org.springframework.test.context.transaction.TestTransaction");

    private Libraries() {}

    private static boolean has(String className) {
        return ClassUtils.isPresent(className, Libraries.class.getClassLoader());
    }
}
