package dev.weft.flow.internal;

import java.io.IOException;
import java.io.InputStream;
import java.lang.constant.ConstantDescs;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Gives a hot chain of {@link Link}s code of its own.
 *
 * <p>The JIT inlines a call only where it has seen one or two classes, and the one {@code map} of a program sees them
 * all. So each link's class is cloned, as a hidden class, for each callee and downstream that it is used with. Every call
 * in a clone then sees one class, and the chain compiles to one loop.
 *
 * <p>All that is known about a class hangs on that class, and a clone refers to no user's class but that of its callee,
 * on which it hangs. So nothing here keeps a class loader alive.
 */
final class Specializer {
    /** A collection asks after this many values, so that a shorter one pays nothing; and then after each stretch. */
    static final int FIRST_STRETCH = 128;

    static final int STRETCH = 1024;

    /** A callee is hot after this many values, in any collections. Cloning it sooner would slow a short program down. */
    static final int HOT = 1_000_000;

    static final int MAX_CLONES = 1024;

    /** The JIT does not inline deeper. */
    private static final int MAX_LINKS = 12;

    private static final MethodType COPY = MethodType.methodType(Link.class, Object.class, Sink.class);

    /** The count of each class of callee. Threads that race lose some of it, which does no harm. */
    private static final ClassValue<int[]> VALUES_SEEN = new ClassValue<>() {
        @Override
        protected int[] computeValue(Class<?> callee) {
            return new int[1];
        }
    };

    private static final Shape EMPTY = new Shape();

    /** The shapes that have a clone. It is also the lock for making one. */
    private static final Set<Shape> CLONED = Collections.newSetFromMap(new WeakHashMap<>());

    private static volatile boolean canClone = true;

    private Specializer() {}

    /** Counts the values that have passed. Returns a copy of the chain if it is hot, and otherwise the chain itself. */
    @SuppressWarnings("unchecked") // a clone has the supertypes of its original
    static <H> H ifHot(H head, int passed) {
        try {
            return canClone && heatUp(head, passed) ? (H) copy(head) : head;
        } catch (StackOverflowError tooDeep) {
            return head;
        }
    }

    private static boolean heatUp(Object head, int passed) {
        boolean hot = isPlainLink(head);
        Object link = head;
        for (int i = 0; i < MAX_LINKS && isPlainLink(link); i++, link = ((Link<?, ?>) link).next) {
            int[] seen = VALUES_SEEN.get(((Link<?, ?>) link).callee().getClass());
            if (seen[0] < HOT) {
                seen[0] += passed;
                hot = false;
            }
        }
        return hot;
    }

    private static boolean isPlainLink(Object candidate) {
        return candidate instanceof Link && !candidate.getClass().isHidden();
    }

    private static Object copy(Object head) {
        List<Link<?, ?>> links = new ArrayList<>();
        Object copy = head;
        while (links.size() < MAX_LINKS && isPlainLink(copy)) {
            links.add((Link<?, ?>) copy);
            copy = links.getLast().next;
        }
        Shape shape = EMPTY.get(copy.getClass());
        for (Link<?, ?> link : links.reversed()) {
            shape = shape.get(link.getClass()).get(link.callee().getClass());
            MethodHandle constructor = shape.constructor != null ? shape.constructor : cloneFor(shape, link);
            if (constructor == null) {
                return head;
            }
            copy = construct(constructor, link.work, (Sink<?>) copy);
        }
        return copy;
    }

    private static Link<?, ?> construct(MethodHandle constructor, Object work, Sink<?> next) {
        try {
            return (Link<?, ?>) constructor.invokeExact(work, next);
        } catch (Error failure) {
            throw failure;
        } catch (Throwable impossible) {
            throw new AssertionError(impossible);
        }
    }

    private static @Nullable MethodHandle cloneFor(Shape shape, Link<?, ?> link) {
        synchronized (CLONED) {
            if (shape.constructor == null && CLONED.size() < MAX_CLONES) {
                try {
                    shape.constructor = define(link.getClass(), link.callee());
                    CLONED.add(shape);
                } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError refused) {
                    canClone = false; // as in a native image, or where an agent has rewritten the classes
                }
            }
            return shape.constructor;
        }
    }

    private static MethodHandle define(Class<?> original, Object callee)
            throws IOException, ReflectiveOperationException {
        try (InputStream file =
                original.getResourceAsStream("/" + original.getName().replace('.', '/') + ".class")) {
            if (file == null) {
                throw new ClassNotFoundException(original.getName());
            }
            Optional<Object> fixed = Optional.of(callee).filter(Specializer::isStatelessLambda);
            var clone = MethodHandles.lookup().defineHiddenClassWithClassData(file.readAllBytes(), fixed, true);
            return clone.unreflectConstructor(clone.lookupClass().getDeclaredConstructors()[0])
                    .asType(COPY);
        }
    }

    private static boolean isStatelessLambda(Object callee) {
        Class<?> type = callee.getClass();
        return type.isHidden()
                && type.isSynthetic()
                && type.getSuperclass() == Object.class
                && type.getDeclaredFields().length == 0;
    }

    /**
     * The lambda that every link of the caller's class calls, if that is a clone for one that captures nothing. In a
     * constant, it costs no load and no check of its class.
     */
    static @Nullable Object fixedCallee(MethodHandles.Lookup own) {
        if (!own.lookupClass().isHidden()) {
            return null;
        }
        try {
            Optional<?> fixed = MethodHandles.classData(own, ConstantDescs.DEFAULT_NAME, Optional.class);
            return fixed.orElse(null);
        } catch (IllegalAccessException notItsOwn) {
            throw new IllegalArgumentException(notItsOwn);
        }
    }

    /** The classes of a chain, from its end upwards. Its value for a class is the shape that has that class next. */
    private static final class Shape extends ClassValue<Shape> {
        /** Of the clone for the topmost link. */
        volatile @Nullable MethodHandle constructor;

        @Override
        protected Shape computeValue(Class<?> next) {
            return new Shape();
        }
    }
}
