package org.hms.dsl;

import com.google.inject.Injector;

/** Sets the language up outside Eclipse. This is the class that {@code xtext-maven-plugin} is given. */
public class HmsStandaloneSetup extends HmsStandaloneSetupGenerated {
    /** The process's one injector, made on first use. */
    public static Injector injector() {
        return Shared.INJECTOR;
    }

    private static final class Shared {
        static final Injector INJECTOR = new HmsStandaloneSetup().createInjectorAndDoEMFRegistration();
    }
}
