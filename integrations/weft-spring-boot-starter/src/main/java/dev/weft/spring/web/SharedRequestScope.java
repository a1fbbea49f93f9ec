package dev.weft.spring.web;

import static org.springframework.web.context.request.RequestAttributes.SCOPE_REQUEST;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.Scope;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/** Spring's request scope, but a bean is made only once even if several coroutines ask for it at the same time. */
record SharedRequestScope(Scope scope) implements Scope {
    private static final String LOCKS = Locks.class.getName();

    private record Locks(Map<String, Lock> byBean) {}

    static void install(ConfigurableListableBeanFactory beans) {
        Scope scope = beans.getRegisteredScope(WebApplicationContext.SCOPE_REQUEST);
        if (scope != null) {
            beans.registerScope(WebApplicationContext.SCOPE_REQUEST, new SharedRequestScope(scope));
        }
    }

    /** Called before the request's first launch. A request without coroutines takes no locks. */
    static void prepare(RequestAttributes request) {
        if (request.getAttribute(LOCKS, SCOPE_REQUEST) == null) {
            request.setAttribute(LOCKS, new Locks(new ConcurrentHashMap<>()), SCOPE_REQUEST);
        }
    }

    @Override
    public Object get(String name, ObjectFactory<?> factory) {
        RequestAttributes request = RequestContextHolder.getRequestAttributes();
        if (request == null || !(request.getAttribute(LOCKS, SCOPE_REQUEST) instanceof Locks locks)) {
            return scope.get(name, factory);
        }
        Lock lock = locks.byBean().computeIfAbsent(name, _ -> new ReentrantLock());
        lock.lock();
        try {
            return scope.get(name, factory);
        } finally {
            lock.unlock();
        }
    }

    @Override
    public @Nullable Object remove(String name) {
        return scope.remove(name);
    }

    @Override
    public void registerDestructionCallback(String name, Runnable callback) {
        scope.registerDestructionCallback(name, callback);
    }

    @Override
    public @Nullable Object resolveContextualObject(String key) {
        return scope.resolveContextualObject(key);
    }

    @Override
    public @Nullable String getConversationId() {
        return scope.getConversationId();
    }
}
