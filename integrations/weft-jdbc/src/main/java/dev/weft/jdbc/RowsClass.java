package dev.weft.jdbc;

import static java.lang.constant.ConstantDescs.INIT_NAME;
import static java.lang.invoke.MethodType.methodType;

import java.lang.classfile.ClassBuilder;
import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.sql.ResultSet;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** Writes the subclass of {@link Rows}: some two hundred methods of one line, which a proxy would make several times slower. */
final class RowsClass {
    private static final ClassDesc ROWS = ClassDesc.of(Rows.class.getName());
    private static final ClassDesc RESULT_SET = ClassDesc.of(ResultSet.class.getName());
    private static final MethodType CONSTRUCTOR_TYPE =
            methodType(void.class, Session.class, Statement.class, ResultSet.class, ResultSet.class);
    private static final @Nullable MethodHandle CONSTRUCTOR = define();

    private RowsClass() {}

    static @Nullable Rows create(Session session, @Nullable Statement statement, ResultSet target, ResultSet guarded) {
        try {
            return CONSTRUCTOR == null ? null : (Rows) CONSTRUCTOR.invokeExact(session, statement, target, guarded);
        } catch (RuntimeException | Error unchecked) {
            throw unchecked;
        } catch (Throwable impossible) {
            throw new LinkageError("The constructor throws nothing", impossible);
        }
    }

    private static @Nullable MethodHandle define() {
        byte[] bytes = ClassFile.of().build(ClassDesc.of(Rows.class.getName() + "Impl"), RowsClass::write);
        try {
            MethodHandles.Lookup lookup = MethodHandles.lookup().defineHiddenClass(bytes, true);
            return lookup.findConstructor(lookup.lookupClass(), CONSTRUCTOR_TYPE)
                    .asType(CONSTRUCTOR_TYPE.changeReturnType(Rows.class));
        } catch (ReflectiveOperationException | RuntimeException | Error cannotDefine) {
            return null;
        }
    }

    private static void write(ClassBuilder type) {
        MethodTypeDesc constructor = describe(CONSTRUCTOR_TYPE);
        type.withSuperclass(ROWS)
                .withMethodBody(
                        INIT_NAME,
                        constructor,
                        0,
                        code -> loadArguments(code.aload(0), constructor)
                                .invokespecial(ROWS, INIT_NAME, constructor)
                                .return_());
        for (Method method : ResultSet.class.getMethods()) {
            if (!method.getName().equals("next")) {
                writeForwarder(type, method);
            }
        }
    }

    private static void writeForwarder(ClassBuilder type, Method method) {
        String field = switch (CallKind.of(method)) {
            case DIRECT -> "target";
            case VALUE -> "values";
            default -> "guarded";
        };
        MethodTypeDesc signature = describe(methodType(method.getReturnType(), method.getParameterTypes()));
        type.withMethodBody(
                method.getName(),
                signature,
                ClassFile.ACC_PUBLIC,
                code -> loadArguments(code.aload(0).getfield(ROWS, field, RESULT_SET), signature)
                        .invokeinterface(RESULT_SET, method.getName(), signature)
                        .return_(TypeKind.from(signature.returnType())));
    }

    private static CodeBuilder loadArguments(CodeBuilder code, MethodTypeDesc signature) {
        for (int i = 0; i < signature.parameterCount(); i++) {
            code.loadLocal(TypeKind.from(signature.parameterType(i)), code.parameterSlot(i));
        }
        return code;
    }

    private static MethodTypeDesc describe(MethodType type) {
        return MethodTypeDesc.ofDescriptor(type.descriptorString());
    }
}
