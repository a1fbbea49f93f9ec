package dev.weft.viewmodel.processor;

import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/**
 * One property of an interface.
 *
 * @param accessor the most specific declaration of its accessor
 * @param stem what follows "set" in its setter's name
 * @param type its type, with the interface's type arguments filled in
 * @param nullable whether it is marked so. Its publisher then has {@code Optional}s.
 * @param parametric whether it is not, but is declared with a type variable that may stand for a nullable type
 * @param doc the nearest doc comment
 */
record PropertyModel(
        ExecutableElement accessor,
        String stem,
        TypeMirror type,
        boolean nullable,
        boolean parametric,
        @Nullable DocComment doc) {
    static String stemOf(ExecutableElement accessor, TypeMirror type) {
        String name = accessor.getSimpleName().toString();
        boolean isBoolean = type.getKind() == TypeKind.BOOLEAN
                || (type.getKind() == TypeKind.DECLARED
                        && Mirrors.typeOf(type).getQualifiedName().contentEquals("java.lang.Boolean"));
        String prefix = name.startsWith("is") && isBoolean ? "is" : "get";
        if (name.startsWith(prefix)
                && name.length() > prefix.length()
                && Character.isUpperCase(name.charAt(prefix.length()))) {
            return name.substring(prefix.length());
        }
        return Character.toUpperCase(name.charAt(0)) + name.substring(1);
    }

    /** Its name in events and look-ups. As in JavaBeans, {@code getURL()} gives "URL". */
    String name() {
        if (accessorName().length() == stem.length()) {
            return accessorName();
        }
        boolean acronym = stem.length() > 1 && Character.isUpperCase(stem.charAt(1));
        return acronym ? stem : Character.toLowerCase(stem.charAt(0)) + stem.substring(1);
    }

    /** Whether the generated class writes its type with {@code @Nullable}. A type variable speaks for itself. */
    boolean isWrittenNullable() {
        return nullable || (parametric && type.getKind() != TypeKind.TYPEVAR);
    }

    /** Whether it is the property that every view model has. */
    boolean isHidden() {
        return accessorName().equals("isHidden");
    }

    String accessorName() {
        return accessor.getSimpleName().toString();
    }
}
