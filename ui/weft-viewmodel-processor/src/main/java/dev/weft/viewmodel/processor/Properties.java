package dev.weft.viewmodel.processor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.TypeParameterElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import javax.lang.model.util.ElementFilter;
import org.jspecify.annotations.Nullable;

/** Finds the properties of an interface, its inherited ones first, and checks the uses of {@code @Published}. */
final class Properties {
    /** A property under one of these names would change how every collection and logger treats the view model. */
    private static final Set<String> OBJECT_METHODS =
            Set.of("clone", "finalize", "getClass", "hashCode", "notify", "notifyAll", "toString", "wait");

    private final Mirrors mirrors;

    Properties(Mirrors mirrors) {
        this.mirrors = mirrors;
    }

    static boolean isPublished(Element element) {
        return Mirrors.annotation(element, Names.PUBLISHED) != null;
    }

    static boolean areDeclaredIn(TypeElement type) {
        return type.getEnclosedElements().stream().anyMatch(Properties::isPublished);
    }

    /** What is wrong with this use of the annotation, and what to change; {@code null} if nothing is. */
    static @Nullable String misuse(Element element) {
        if (!(element instanceof ExecutableElement method)) {
            return "@Published does not belong on a type. Put it on the accessors of an interface that extends ViewModel";
        }
        if (Mirrors.ownerOf(method).getKind() != ElementKind.INTERFACE) {
            return "@Published does not work in a class. Move " + method + " to an interface that extends ViewModel";
        }
        if (method.getModifiers().contains(Modifier.STATIC)
                || method.getModifiers().contains(Modifier.PRIVATE)) {
            return "A @Published method must not be static or private. Remove that modifier, or the annotation";
        }
        if (method.getReturnType().getKind() == TypeKind.VOID) {
            return "A @Published method must not be void. Return the property's value, or remove the annotation";
        }
        if (!method.getParameters().isEmpty()) {
            return "A @Published method must have no parameters. Remove them, or the annotation";
        }
        if (OBJECT_METHODS.contains(method.getSimpleName().toString())) {
            return method + " is a method of Object, so it cannot be a property. Rename it";
        }
        return method.getTypeParameters().isEmpty()
                ? null
                : "A @Published method must have no type parameters. Move them to the interface";
    }

    List<PropertyModel> of(TypeElement viewModel, Set<TypeElement> lineage) throws Refusal {
        Map<String, List<ExecutableElement>> declarations = new HashMap<>();
        Set<String> published = new LinkedHashSet<>();
        for (TypeElement type : lineage) {
            for (ExecutableElement method : ElementFilter.methodsIn(type.getEnclosedElements())) {
                if (misuse(method) == null) {
                    String name = method.getSimpleName().toString();
                    declarations.computeIfAbsent(name, _ -> new ArrayList<>()).add(method);
                    if (isPublished(method)) {
                        published.add(name);
                    }
                }
            }
        }
        Map<String, PropertyModel> byStem = new LinkedHashMap<>();
        for (String name : published) {
            PropertyModel property = read(viewModel, lineage, declarations.getOrDefault(name, List.of()));
            if (property.stem().equals("Hidden") && !name.equals("isHidden")) {
                throw Refusal.error(
                        blame(viewModel, property.accessor()),
                        property.accessor()
                                + " clashes with the property isHidden() of every ViewModel. Use that, or rename this one");
            }
            PropertyModel other = byStem.putIfAbsent(property.stem(), property);
            if (other != null) {
                throw Refusal.error(
                        blame(viewModel, property.accessor()),
                        "The properties " + other.accessor() + " and " + property.accessor()
                                + " clash: both need a method set" + property.stem() + ". Rename one");
            }
        }
        return List.copyOf(byStem.values());
    }

    /** An inherited method may be in a jar, where an error would have no line. */
    static Element blame(TypeElement viewModel, Element member) {
        return Mirrors.ownerOf(member).equals(viewModel) ? member : viewModel;
    }

    private PropertyModel read(TypeElement viewModel, Set<TypeElement> lineage, List<ExecutableElement> declarations)
            throws Refusal {
        ExecutableElement best = declarations.getFirst();
        DocComment doc = null;
        for (ExecutableElement candidate : declarations) {
            mirrors.requireUsable(typeIn(viewModel, candidate), blame(viewModel, candidate), viewModel);
            if (mirrors.types.isSubtype(typeIn(viewModel, candidate), typeIn(viewModel, best))) {
                best = candidate;
            }
            doc = DocComment.of(mirrors.elements, candidate) instanceof DocComment nearer ? nearer : doc;
        }
        TypeMirror type = typeIn(viewModel, best);
        boolean nullable =
                Mirrors.isNullable(best) || Mirrors.isNullable(best.getReturnType()) || Mirrors.isNullable(type);
        return new PropertyModel(
                best,
                PropertyModel.stemOf(best, type),
                type,
                nullable && !type.getKind().isPrimitive(),
                !nullable && admitsNull(best.getReturnType(), lineage),
                doc);
    }

    /** Follows a type variable down to the argument that a subinterface gives it, and otherwise up to its bounds. */
    private static boolean admitsNull(TypeMirror written, Set<TypeElement> lineage) {
        if (Mirrors.isNullable(written)) {
            return true;
        }
        if (written.getKind() != TypeKind.TYPEVAR || Mirrors.isMarked(written, "NonNull")) {
            return false;
        }
        var variable = (TypeParameterElement) ((TypeVariable) written).asElement();
        var owner = (TypeElement) variable.getGenericElement();
        for (TypeElement type : lineage) {
            for (TypeMirror supertype : type.getInterfaces()) {
                List<? extends TypeMirror> arguments = ((DeclaredType) supertype).getTypeArguments();
                if (Mirrors.typeOf(supertype).equals(owner) && !arguments.isEmpty()) {
                    return admitsNull(arguments.get(owner.getTypeParameters().indexOf(variable)), lineage);
                }
            }
        }
        return !variable.getBounds().isEmpty()
                && variable.getBounds().stream().allMatch(bound -> admitsNull(bound, lineage));
    }

    private TypeMirror typeIn(TypeElement viewModel, ExecutableElement accessor) {
        return ((ExecutableType) mirrors.types.asMemberOf((DeclaredType) viewModel.asType(), accessor)).getReturnType();
    }
}
