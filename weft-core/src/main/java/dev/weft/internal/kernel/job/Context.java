package dev.weft.internal.kernel.job;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.CoroutineContext;
import dev.weft.CoroutineName;
import dev.weft.Dispatcher;
import dev.weft.Dispatchers;
import dev.weft.internal.kernel.turn.BaseDispatcher;
import dev.weft.internal.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Any context in the form that the kernel reads. The dispatcher stands apart because it changes most often. */
@SuppressWarnings("ReferenceEquality") // keys are identities
public final class Context implements CoroutineContext {
    private static final Element[] NONE = {};

    /** The kernel knows no concrete dispatcher, and this one only by its public name. */
    public static final BaseDispatcher DEFAULT_DISPATCHER = (BaseDispatcher) Dispatchers.DEFAULT;

    public static final Context EMPTY = new Context(null, NONE, Environment.REAL);

    /** What the outermost scopes build on. */
    public static final Context ROOT = EMPTY.plus(DEFAULT_DISPATCHER);

    /** Every element but the dispatcher. Contexts share this array, and nobody changes it. */
    private final Element[] others;

    private final Environment environment;

    /** The dispatcher that really hands out the turns. */
    private final BaseDispatcher turns;

    private final @Nullable CoroutineName name;

    private final @Nullable BaseDispatcher dispatcher;

    private Context(@Nullable BaseDispatcher dispatcher, Element[] others, Environment environment) {
        this.dispatcher = dispatcher;
        this.others = others;
        this.environment = environment;
        this.name = nameAmong(others);
        this.turns = environment.substitute(dispatcher != null ? dispatcher : DEFAULT_DISPATCHER);
    }

    private static @Nullable CoroutineName nameAmong(Element[] elements) {
        for (Element element : elements) {
            if (element instanceof CoroutineName name) {
                return name;
            }
        }
        return null;
    }

    public static Context of(CoroutineContext context) {
        return context instanceof Context own ? own : EMPTY.plus(context);
    }

    /** The caller must not change it. */
    public Element[] others() {
        return others;
    }

    public BaseDispatcher turns() {
        return turns;
    }

    public @Nullable CoroutineName name() {
        return name;
    }

    public Environment environment() {
        return environment;
    }

    public Context in(Environment other) {
        return other == environment ? this : new Context(dispatcher, others, other);
    }

    public Clock clock() {
        return environment.clock();
    }

    @Override
    @SuppressWarnings("unchecked") // an element's key is a key of its type
    public <E extends Element> @Nullable E get(Key<E> key) {
        if (notNull(key, "key") == (Key<?>) Dispatcher.KEY) {
            return (E) dispatcher;
        }
        int index = indexOf(key);
        return index < 0 ? null : (E) others[index];
    }

    @Override
    public Context plus(CoroutineContext other) {
        if (other == EMPTY) {
            return this;
        }
        if (notNull(other, "context") instanceof BaseDispatcher next) {
            return next == dispatcher ? this : new Context(next, others, environment);
        }
        if (other instanceof Context many) {
            Context sum = many.dispatcher == null ? this : plus(many.dispatcher);
            for (Element element : many.others) {
                sum = sum.with(element);
            }
            return sum;
        }
        return with((Element) other);
    }

    private Context with(Element element) {
        Key<?> key = notNull(element.key(), "An element's key()");
        if (key == Dispatcher.KEY) {
            throw new IllegalArgumentException(
                    "Only a Dispatcher may use Dispatcher.KEY; give " + element + " its own key");
        }
        int index = indexOf(key);
        if (index >= 0 && others[index] == element) {
            return this;
        }
        Element[] sum = Arrays.copyOf(others, index < 0 ? others.length + 1 : others.length);
        sum[index < 0 ? others.length : index] = element;
        return new Context(dispatcher, sum, environment);
    }

    @Override
    public Context minusKey(Key<?> key) {
        if (notNull(key, "key") == Dispatcher.KEY) {
            return new Context(null, others, environment);
        }
        Element[] rest =
                Arrays.stream(others).filter(element -> element.key() != key).toArray(Element[]::new);
        return new Context(dispatcher, rest, environment);
    }

    @Override
    public List<Element> elements() {
        List<Element> all = new ArrayList<>(Arrays.asList(others));
        if (dispatcher != null) {
            all.add(dispatcher);
        }
        return List.copyOf(all);
    }

    public boolean holds(Element element) {
        int index = indexOf(element.key());
        return index >= 0 && others[index] == element;
    }

    private int indexOf(Key<?> key) {
        for (int i = 0; i < others.length; i++) {
            if (others[i].key() == key) {
                return i;
            }
        }
        return -1;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Context that && Set.copyOf(elements()).equals(Set.copyOf(that.elements()));
    }

    @Override
    public int hashCode() {
        return Set.copyOf(elements()).hashCode();
    }

    @Override
    public String toString() {
        return elements().toString();
    }
}
