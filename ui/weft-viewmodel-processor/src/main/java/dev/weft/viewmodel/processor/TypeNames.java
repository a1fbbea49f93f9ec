package dev.weft.viewmodel.processor;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeVariableName;
import com.palantir.javapoet.WildcardTypeName;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.TypeParameterElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import javax.lang.model.type.WildcardType;
import org.jspecify.annotations.Nullable;

/** Spells types as the generated class writes them, with their nullness, and notes the warnings that they would cause. */
final class TypeNames {
    final Set<String> warnings = new TreeSet<>(Set.of("this-escape"));

    private final Mirrors mirrors;
    private final TypeElement viewModel;

    TypeNames(Mirrors mirrors, TypeElement viewModel) {
        this.mirrors = mirrors;
        this.viewModel = viewModel;
    }

    TypeName of(PropertyModel property) {
        return of(property.type(), property.accessor().getReturnType(), property.isWrittenNullable());
    }

    TypeName of(TypeMirror type, boolean nullable) {
        return of(type, type, nullable);
    }

    /** {@code written} is the type before type arguments were filled in, which drops a variable's annotations. */
    TypeName of(TypeMirror type, TypeMirror written, boolean nullable) {
        TypeName plain = plain(type, written.getKind() == type.getKind() ? written : type);
        return nullable && !plain.isPrimitive() ? plain.annotated(Names.NULLABLE) : plain;
    }

    TypeName of(TypeMirror type) {
        return of(type, Mirrors.isNullable(type));
    }

    TypeVariableName variable(TypeParameterElement parameter) {
        TypeName[] bounds = parameter.getBounds().stream().map(this::of).toArray(TypeName[]::new);
        return TypeVariableName.get(parameter.getSimpleName().toString(), bounds);
    }

    void noteUse(Element element) {
        if (Mirrors.outward(element).anyMatch(mirrors.elements::isDeprecated)) {
            warnings.addAll(List.of("deprecation", "removal"));
        }
    }

    private TypeName part(TypeMirror type, @Nullable TypeMirror written) {
        return written == null ? of(type) : of(type, written, Mirrors.isNullable(type) || Mirrors.isNullable(written));
    }

    private TypeName plain(TypeMirror type, TypeMirror written) {
        return switch (type.getKind()) {
            case DECLARED, ERROR -> declared((DeclaredType) type, ((DeclaredType) written).getTypeArguments());
            case ARRAY ->
                ArrayTypeName.of(part(((ArrayType) type).getComponentType(), ((ArrayType) written).getComponentType()));
            case WILDCARD -> wildcard((WildcardType) type, (WildcardType) written);
            case TYPEVAR ->
                TypeVariableName.get(
                        ((TypeVariable) type).asElement().getSimpleName().toString());
            default -> TypeName.get(type).withoutAnnotations();
        };
    }

    private TypeName declared(DeclaredType type, List<? extends TypeMirror> written) {
        GeneratedNames.Promised promised =
                type.getKind() == TypeKind.ERROR ? mirrors.generated.resolve(type, viewModel) : null;
        TypeElement element = promised == null ? Mirrors.typeOf(type) : promised.viewModel();
        ClassName name = promised == null ? ClassName.get(element) : promised.name();
        noteUse(element);
        List<TypeName> arguments = IntStream.range(0, type.getTypeArguments().size())
                .mapToObj(i -> part(type.getTypeArguments().get(i), i < written.size() ? written.get(i) : null))
                .toList();
        if (arguments.isEmpty() && !element.getTypeParameters().isEmpty()) {
            warnings.addAll(List.of("rawtypes", "unchecked"));
        }
        if (type.getEnclosingType().getKind() == TypeKind.DECLARED
                && of(type.getEnclosingType(), false) instanceof ParameterizedTypeName outer) {
            return outer.nestedClass(element.getSimpleName().toString(), arguments);
        }
        return arguments.isEmpty() ? name : ParameterizedTypeName.get(name, arguments.toArray(TypeName[]::new));
    }

    private TypeName wildcard(WildcardType type, WildcardType written) {
        if (type.getSuperBound() != null) {
            return WildcardTypeName.supertypeOf(part(type.getSuperBound(), written.getSuperBound()));
        }
        return WildcardTypeName.subtypeOf(
                type.getExtendsBound() == null
                        ? ClassName.OBJECT
                        : part(type.getExtendsBound(), written.getExtendsBound()));
    }
}
