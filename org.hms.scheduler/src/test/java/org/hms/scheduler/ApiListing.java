package org.hms.scheduler;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Lists all that a program can rely on in the public packages, one fact a line. What a caller can enumerate stands on one
 * line, so that an addition changes it too: a record's components, an enum's constants, a sealed type's subtypes and an
 * interface's abstract methods.
 */
final class ApiListing {
    private static final List<String> PACKAGES =
            List.of("org.hms.scheduler", "org.hms.scheduler.model", "org.hms.scheduler.online");

    private ApiListing() {}

    /** Prints the listing of the scheduler on the class path, which must be a folder. */
    public static void main(String[] arguments) throws Exception {
        lines().forEach(System.out::println);
    }

    static Set<String> lines() throws Exception {
        Path root = Path.of(Scheduler.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        Set<String> lines = new TreeSet<>();
        for (String name : PACKAGES) {
            try (Stream<Path> files = Files.list(root.resolve(name.replace('.', '/')))) {
                for (Path file : files.toList()) {
                    String simple = file.getFileName().toString();
                    if (simple.matches("[A-Za-z]+\\.class")) {
                        describe(Class.forName(name + "." + simple.replace(".class", "")), lines);
                    }
                }
            }
        }
        return lines;
    }

    private static void describe(Class<?> type, Set<String> lines) throws Exception {
        if (!Modifier.isPublic(type.getModifiers())) {
            return;
        }
        String name = type.getName();
        lines.add(Modifier.toString(type.getModifiers()) + " " + name + " extends " + type.getGenericSuperclass());
        Arrays.stream(type.getGenericInterfaces())
                .forEach(other -> lines.add(name + " implements " + other.getTypeName()));
        if (type.isRecord()) {
            lines.add(name + " components " + Arrays.toString(type.getRecordComponents()));
        }
        if (type.isEnum()) {
            lines.add(name + " constants " + Arrays.toString(type.getEnumConstants()));
        }
        if (type.isInterface()) {
            lines.add(name + " permits " + Arrays.toString(type.getPermittedSubclasses()));
            lines.add(name + " requires "
                    + Arrays.stream(type.getMethods())
                            .filter(method -> Modifier.isAbstract(method.getModifiers()))
                            .map(Method::getName)
                            .sorted()
                            .toList());
        }
        Stream.<Executable>concat(
                        Arrays.stream(type.getDeclaredConstructors()), Arrays.stream(type.getDeclaredMethods()))
                .filter(ApiListing::isOffered)
                .forEach(member -> lines.add(member.toGenericString()));
        for (Field field : type.getDeclaredFields()) {
            if (isOffered(field)) {
                boolean inlined = field.getType().isPrimitive() || field.getType() == String.class;
                lines.add(field.toGenericString()
                        + (inlined && Modifier.isStatic(field.getModifiers()) ? " = " + field.get(null) : ""));
            }
        }
        for (Class<?> nested : type.getDeclaredClasses()) {
            describe(nested, lines);
        }
    }

    private static boolean isOffered(Member member) {
        return (Modifier.isPublic(member.getModifiers()) || Modifier.isProtected(member.getModifiers()))
                && !member.isSynthetic();
    }
}
