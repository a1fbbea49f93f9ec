package dev.weft.spring.jdbc;

import dev.weft.ContextPropagator;
import dev.weft.CoroutineContext;
import dev.weft.ThreadContextElement;
import dev.weft.spring.support.ResponseJobs;
import dev.weft.spring.support.ThreadValue;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.WeakHashMap;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.engine.spi.SessionImplementor;
import org.hibernate.event.service.spi.EventListenerRegistry;
import org.hibernate.event.spi.EventType;
import org.hibernate.event.spi.InitializeCollectionEvent;
import org.hibernate.event.spi.InitializeCollectionEventListener;
import org.hibernate.event.spi.LoadEvent;
import org.hibernate.event.spi.LoadEventListener;
import org.jspecify.annotations.Nullable;
import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Refuses a coroutine the lazy collections and proxies of its launcher's Hibernate session, be it a transaction's or that
 * of open-in-view. A session is not thread-safe, and a lazy load needs no new connection, so no data source sees it.
 */
final class LazyLoadingGuard implements ContextPropagator {
    private static final CoroutineContext.Key<ThreadValue<?>> KEY = new CoroutineContext.Key<>("ForeignSessions");

    /** The sessions of the current coroutine's launcher, and of that one's launchers. */
    private static final ThreadLocal<@Nullable Set<Object>> FOREIGN = new ThreadLocal<>();

    private static final Set<SessionFactoryImplementor> LISTENED_TO = Collections.newSetFromMap(new WeakHashMap<>());

    @Override
    public @Nullable ThreadContextElement<?> capture() {
        Set<Object> inherited = FOREIGN.get();
        Collection<Object> bound =
                TransactionSynchronizationManager.getResourceMap().values();
        ThreadTransaction innermost = ThreadTransaction.innermost();
        if (inherited == null && bound.isEmpty() && innermost == null) {
            return null;
        }
        Set<Object> sessions = Collections.newSetFromMap(new IdentityHashMap<>(2));
        if (inherited != null) {
            sessions.addAll(inherited);
        }
        addSessions(bound, sessions);
        for (ThreadTransaction transaction = innermost; transaction != null; transaction = transaction.outer) {
            addSessions(transaction.resources, sessions);
        }
        return sessions.isEmpty() ? null : new ThreadValue<Set<Object>>(KEY, FOREIGN::get, FOREIGN::set, sessions);
    }

    private static void addSessions(Collection<Object> resources, Set<Object> sessions) {
        for (Object resource : resources) {
            if (sessionOf(resource) instanceof SessionImplementor session && sessions.add(session)) {
                listenTo(session.getSessionFactory());
            }
        }
    }

    private static @Nullable Object sessionOf(Object resource) {
        if (!(resource instanceof EntityManagerHolder holder)
                || resource instanceof TransactionPlaceholders.OfEntityManager) {
            return null;
        }
        try {
            return holder.getEntityManager().getDelegate();
        } catch (IllegalStateException _) {
            return null; // it is closed, or the holder has only a stateless session
        }
    }

    /** At the first launch, and not at start-up, where it would have to wait for a factory that starts in the background. */
    private static synchronized void listenTo(SessionFactoryImplementor factory) {
        if (LISTENED_TO.add(factory)) {
            var listeners = factory.getServiceRegistry().requireService(EventListenerRegistry.class);
            listeners.getEventListenerGroup(EventType.INIT_COLLECTION).prependListener(new Refusal());
            listeners.getEventListenerGroup(EventType.LOAD).prependListener(new Refusal());
        }
    }

    private static final class Refusal implements InitializeCollectionEventListener, LoadEventListener {
        @Override
        public void onInitializeCollection(InitializeCollectionEvent event) {
            refuseIfForeign(event.getSession(), event.getCollection().getRole());
        }

        @Override
        public void onLoad(LoadEvent event, LoadType type) {
            refuseIfForeign(event.getSession(), event.getEntityClassName());
        }

        /** A request's thread has left by the time that its flow is collected, so the collector has the session alone. */
        private static void refuseIfForeign(Object session, @Nullable String what) {
            Set<Object> foreign = FOREIGN.get();
            if (foreign != null && foreign.contains(session) && !ResponseJobs.isCollector()) {
                throw new IllegalTransactionStateException("This coroutine cannot load " + what + " lazily. The entity"
                        + " belongs to the Hibernate session of the coroutine's launcher, and a session stays on its"
                        + " thread. Load it before async, launch or flowOn, with a fetch join or Hibernate.initialize;"
                        + " or pass the id, and find the entity in the coroutine, with"
                        + " @Transactional(propagation = REQUIRES_NEW)");
            }
        }
    }
}
