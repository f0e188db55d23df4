package org.hms.dsl.generator;

import java.util.List;
import java.util.Properties;

/** The properties of the build that runs the generator. Xtext hands a generator none, so Maven is asked directly. */
final class BuildProperties {
    private BuildProperties() {}

    /** As in Maven itself, {@code -Dname=value} overrides the project's {@code <properties>}. Empty if neither has it. */
    static String get(String name) {
        return System.getProperty(name, ofProject().getProperty(name, ""));
    }

    /** Any instance of this class knows the calling thread's session. It is not linked to, since only Maven has it. */
    private static Properties ofProject() {
        try {
            Object found = Class.forName("org.apache.maven.plugin.internal.DefaultLegacySupport")
                    .getConstructor()
                    .newInstance();
            for (String getter : List.of("getSession", "getCurrentProject", "getProperties")) {
                found = found == null
                        ? null
                        : found.getClass().getMethod(getter).invoke(found);
            }
            return found instanceof Properties properties ? properties : new Properties();
        } catch (ClassNotFoundException notMaven) {
            return new Properties();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("This version of Maven does not give HMS its project's properties.", e);
        }
    }
}
