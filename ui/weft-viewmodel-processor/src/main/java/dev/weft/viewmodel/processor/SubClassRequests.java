package dev.weft.viewmodel.processor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** The uses of {@code @PublishedSubClass}, matched to interfaces by name, as the class between them does not exist yet. */
final class SubClassRequests {
    private final Mirrors mirrors;
    private final Map<TypeElement, List<TypeElement>> byViewModel = new HashMap<>();

    SubClassRequests(Mirrors mirrors) {
        this.mirrors = mirrors;
    }

    /** Files the subclass under its interface, which is one of those given. */
    void add(TypeElement subclass, Map<String, List<TypeElement>> viewModelsByBaseName) throws Refusal {
        String written = subclass.getSuperclass().getKind() == TypeKind.NONE
                ? ""
                : Mirrors.typeOf(subclass.getSuperclass()).getQualifiedName().toString();
        List<TypeElement> candidates =
                viewModelsByBaseName.getOrDefault(written.substring(written.lastIndexOf('.') + 1), List.of());
        candidates = narrow(
                candidates,
                each -> mirrors.generated.baseOf(each).canonicalName().equals(written));
        candidates = narrow(
                candidates,
                each -> subclass.getInterfaces().stream()
                        .anyMatch(type -> Mirrors.typeOf(type).equals(each)));
        candidates = narrow(candidates, each -> mirrors.inSamePackage(each, subclass));
        if (candidates.isEmpty()) {
            throw Refusal.forNow(
                    subclass,
                    "@PublishedSubClass belongs on a class that extends a generated class. "
                            + "Extend BaseFooImpl, where Foo is a @Published interface that is compiled together with it");
        }
        if (candidates.size() > 1) {
            throw Refusal.error(
                    subclass, written + " could be the class of any of " + candidates + ". Write it with its package");
        }
        byViewModel
                .computeIfAbsent(candidates.getFirst(), _ -> new ArrayList<>())
                .add(subclass);
    }

    private static List<TypeElement> narrow(List<TypeElement> candidates, Predicate<TypeElement> preferred) {
        List<TypeElement> fewer = candidates.stream().filter(preferred).toList();
        return fewer.isEmpty() ? candidates : fewer;
    }

    List<TypeElement> subclassesOf(TypeElement viewModel) {
        return byViewModel.getOrDefault(viewModel, List.of());
    }

    Superclass superclassOf(TypeElement viewModel, Set<TypeElement> lineage) throws Refusal {
        List<TypeElement> subclasses = subclassesOf(viewModel);
        if (subclasses.isEmpty()) {
            String usual = Mirrors.includes(lineage, Names.LIFECYCLE) ? Names.LIFECYCLE_IMPL : Names.VIEW_MODEL_IMPL;
            return Superclass.of(mirrors, mirrors.named(usual), viewModel, viewModel);
        }
        TypeElement first = subclasses.getFirst();
        for (TypeElement other : subclasses) {
            if (!requested(other).equals(requested(first))) {
                throw Refusal.error(
                        other,
                        other + " asks for the superClass " + requested(other) + ", but " + first + " for "
                                + requested(first)
                                + ". They share one generated class, so name the same superClass in both");
            }
        }
        return Superclass.of(mirrors, requested(first), viewModel, first);
    }

    private static TypeElement requested(TypeElement subclass) throws Refusal {
        AnnotationMirror annotation = Objects.requireNonNull(Mirrors.annotation(subclass, Names.SUB_CLASS));
        Object value = annotation.getElementValues().values().stream()
                .findFirst()
                .<Object>map(AnnotationValue::getValue)
                .orElse("");
        if (!(value instanceof TypeMirror type) || type.getKind() == TypeKind.ERROR) {
            throw Refusal.unresolved(subclass, "that superClass names");
        }
        if (type.getKind() != TypeKind.DECLARED) {
            throw Refusal.error(
                    subclass, "The superClass " + type + " is no view model. Name a subclass of ViewModelImpl");
        }
        return Mirrors.typeOf(type);
    }
}
