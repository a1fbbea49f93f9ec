package dev.weft.viewmodel.processor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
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
        if (mirrors.inSamePackage(type, viewModel) && extendsGenerated(mirrors, type, viewModel)) {
            throw Refusal.error(
                    asker,
                    subject
                            + " extends the generated class itself. Name the class that should be above the generated one");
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

    private static boolean extendsGenerated(Mirrors mirrors, TypeElement type, TypeElement viewModel) {
        TypeMirror above = type.getSuperclass();
        while (above.getKind() == TypeKind.DECLARED) {
            above = Mirrors.typeOf(above).getSuperclass();
        }
        return above.getKind() == TypeKind.ERROR
                && Mirrors.typeOf(above)
                        .getSimpleName()
                        .contentEquals(mirrors.generated.baseOf(viewModel).simpleName());
    }

    private static List<TypeMirror> typesIn(ExecutableElement constructor) {
        List<TypeMirror> types = new ArrayList<>(constructor.getThrownTypes());
        constructor.getParameters().forEach(parameter -> types.add(parameter.asType()));
        constructor.getTypeParameters().forEach(parameter -> types.addAll(parameter.getBounds()));
        return types;
    }

    private static boolean isAccessible(Mirrors mirrors, Element member, TypeElement viewModel) {
        Set<Modifier> modifiers = member.getModifiers();
        return modifiers.contains(Modifier.PUBLIC)
                || modifiers.contains(Modifier.PROTECTED)
                || (!modifiers.contains(Modifier.PRIVATE) && mirrors.inSamePackage(member, viewModel));
    }

    private static boolean isCallable(Mirrors mirrors, ExecutableElement constructor, TypeElement viewModel)
            throws Refusal {
        if (!isAccessible(mirrors, constructor, viewModel)) {
            return false;
        }
        try {
            for (TypeMirror type : typesIn(constructor)) {
                mirrors.requireUsable(type, constructor, viewModel);
            }
            return true;
        } catch (Refusal refusal) {
            if (refusal.temporary) {
                throw refusal;
            }
            return false;
        }
    }

    /** Checks that its methods can stand for their namesakes in the interface, where none is generated. */
    void requireFit(Mirrors mirrors, TypeElement viewModel, List<PropertyModel> properties) throws Refusal {
        Map<String, List<ExecutableElement>> byName = new HashMap<>();
        for (TypeElement each : lineage) {
            for (ExecutableElement method : ElementFilter.methodsIn(each.getEnclosedElements())) {
                if (each.getKind() == ElementKind.CLASS && isAccessible(mirrors, method, viewModel)) {
                    byName.computeIfAbsent(method.getSimpleName().toString(), _ -> new ArrayList<>())
                            .addFirst(method);
                }
            }
        }
        for (TypeElement each : Mirrors.lineage(viewModel)) {
            for (ExecutableElement wanted : ElementFilter.methodsIn(each.getEnclosedElements())) {
                List<ExecutableElement> namesakes =
                        byName.get(wanted.getSimpleName().toString());
                if (namesakes != null && isLeftToSuperclass(wanted, properties)) {
                    requireFit(mirrors, viewModel, wanted, namesakes);
                }
            }
        }
    }

    private boolean isLeftToSuperclass(ExecutableElement method, List<PropertyModel> properties) {
        if (method.getModifiers().contains(Modifier.STATIC)
                || method.getModifiers().contains(Modifier.PRIVATE)) {
            return false;
        }
        return !method.getParameters().isEmpty()
                || properties.stream()
                        .noneMatch(property ->
                                method.getSimpleName().contentEquals(property.accessorName()) && !provides(property));
    }

    /** The namesakes come most derived first. */
    private void requireFit(
            Mirrors mirrors, TypeElement viewModel, ExecutableElement wanted, List<ExecutableElement> namesakes)
            throws Refusal {
        var expected = (ExecutableType) mirrors.types.asMemberOf((DeclaredType) viewModel.asType(), wanted);
        for (ExecutableElement method : namesakes) {
            var actual = (ExecutableType) mirrors.types.asMemberOf((DeclaredType) type.asType(), method);
            if (mirrors.types.isSubsignature(actual, expected)) {
                Set<Modifier> modifiers = method.getModifiers();
                if (modifiers.contains(Modifier.ABSTRACT)
                        || (modifiers.contains(Modifier.PUBLIC)
                                && !modifiers.contains(Modifier.STATIC)
                                && returnsEnough(mirrors, actual, expected))) {
                    return;
                }
                throw Refusal.error(
                        Properties.blame(viewModel, wanted),
                        "The method " + wanted + " of " + Mirrors.ownerOf(method)
                                + " cannot implement this interface's. "
                                + "Rename one, or make that one public, not static and of the same type");
            }
        }
    }

    private static boolean returnsEnough(Mirrors mirrors, ExecutableType actual, ExecutableType expected) {
        TypeMirror result = actual.getReturnType();
        TypeMirror wanted = expected.getReturnType();
        if (result.getKind() == TypeKind.VOID
                || result.getKind().isPrimitive()
                || wanted.getKind().isPrimitive()) {
            return result.getKind() == wanted.getKind();
        }
        return mirrors.types.isAssignable(
                result, expected.getTypeVariables().isEmpty() ? wanted : mirrors.types.erasure(wanted));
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
