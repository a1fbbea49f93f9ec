package dev.weft.viewmodel.processor;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.util.ElementFilter;

/**
 * The class that a generated one extends.
 *
 * @param lineage it and its supertypes
 * @param constructors those that the generated class can call
 */
record Superclass(TypeElement type, Set<TypeElement> lineage, List<ExecutableElement> constructors) {
    /** Checks the class; {@code asker} is what gets the blame. */
    static Superclass of(Mirrors mirrors, TypeElement type, TypeElement viewModel, Element asker) throws Refusal {
        String subject = "The superClass " + type;
        if (type.getModifiers().contains(Modifier.FINAL) || type.getModifiers().contains(Modifier.SEALED)) {
            throw Refusal.error(asker, subject + " is final or sealed. Remove that modifier, or name another class");
        }
        if (type.equals(asker)) {
            throw Refusal.error(
                    asker, subject + " is this class itself. Name the class that should be above the generated one");
        }
        Set<TypeElement> lineage = Mirrors.lineage(type);
        if (!Mirrors.includes(lineage, Names.VIEW_MODEL_IMPL)) {
            throw Refusal.error(asker, subject + " is no view model. Make it extend ViewModelImpl");
        }
        if (!type.getTypeParameters().isEmpty()) {
            throw Refusal.error(asker, subject + " is generic. Name a subclass of it that fills in the type arguments");
        }
        if (type.getNestingKind().isNested() && !type.getModifiers().contains(Modifier.STATIC)) {
            throw Refusal.error(asker, subject + " is an inner class. Make it static");
        }
        mirrors.requireUsable(type.asType(), asker, viewModel);
        List<ExecutableElement> constructors = new ArrayList<>();
        for (ExecutableElement constructor : ElementFilter.constructorsIn(type.getEnclosedElements())) {
            if (isCallable(mirrors, constructor, viewModel)) {
                constructors.add(constructor);
            }
        }
        if (constructors.isEmpty()) {
            throw Refusal.error(
                    asker,
                    subject + " has no constructor that the generated class can call. Make one public or protected");
        }
        return new Superclass(type, lineage, constructors);
    }

    private static boolean isCallable(Mirrors mirrors, ExecutableElement constructor, TypeElement viewModel)
            throws Refusal {
        Set<Modifier> modifiers = constructor.getModifiers();
        if (modifiers.contains(Modifier.PRIVATE)
                || !(modifiers.contains(Modifier.PUBLIC)
                        || modifiers.contains(Modifier.PROTECTED)
                        || mirrors.inSamePackage(constructor, viewModel))) {
            return false;
        }
        try {
            for (VariableElement parameter : constructor.getParameters()) {
                mirrors.requireUsable(parameter.asType(), constructor, viewModel);
            }
            return true;
        } catch (Refusal refusal) {
            if (refusal.temporary) {
                throw refusal;
            }
            return false;
        }
    }

    /** Whether it has the property already, as a generated class for a parent interface does. */
    boolean provides(PropertyModel property) {
        return lineage.stream()
                .filter(each -> each.getKind() == ElementKind.CLASS)
                .map(each -> ElementFilter.methodsIn(each.getEnclosedElements()).stream()
                        .filter(method -> !method.getModifiers().contains(Modifier.ABSTRACT))
                        .map(method -> method.getSimpleName().toString())
                        .toList())
                .anyMatch(names ->
                        names.contains(property.accessorName()) && names.contains("flowFor" + property.stem()));
    }
}
