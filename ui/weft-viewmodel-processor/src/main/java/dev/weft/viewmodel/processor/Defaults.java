package dev.weft.viewmodel.processor;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import org.jspecify.annotations.Nullable;

/** The default methods that give properties their initial values, as calls that the generated class can make. */
final class Defaults {
    private final Map<PropertyModel, CodeBlock> calls = new LinkedHashMap<>();

    Defaults(TypeElement viewModel, Superclass superclass, List<PropertyModel> properties) throws Refusal {
        Set<TypeElement> own = Mirrors.lineage(viewModel);
        for (PropertyModel property : properties) {
            ExecutableElement accessor = property.accessor();
            if (accessor.isDefault()
                    && accessor.getThrownTypes().isEmpty()
                    && !isOverridden(accessor, superclass, own)) {
                calls.put(
                        property,
                        superclass.lineage().contains(viewModel)
                                ? CodeBlock.of("super.$L()", property.accessorName())
                                : CodeBlock.of("$T.super.$L()", ClassName.get(viewModel), property.accessorName()));
            }
        }
    }

    /** Java has no way to call a default method past a superclass that overrides it. */
    private static boolean isOverridden(ExecutableElement accessor, Superclass superclass, Set<TypeElement> own) {
        return superclass.lineage().contains(Mirrors.ownerOf(accessor))
                && superclass.lineage().stream()
                        .filter(type -> !own.contains(type))
                        .flatMap(type -> ElementFilter.methodsIn(type.getEnclosedElements()).stream())
                        .anyMatch(method -> method.getSimpleName().equals(accessor.getSimpleName())
                                && method.getParameters().isEmpty());
    }

    @Nullable
    CodeBlock callFor(PropertyModel property) {
        return calls.get(property);
    }

    boolean has(PropertyModel property) {
        return calls.containsKey(property);
    }

    /** Whether a default method may run before this property exists. Those without a default are made first. */
    boolean followsAnother(PropertyModel property) {
        return has(property) && !calls.keySet().iterator().next().equals(property);
    }
}
