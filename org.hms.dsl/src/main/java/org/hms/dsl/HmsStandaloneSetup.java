package org.hms.dsl;

/** Sets the language up for Xtext's own builders. This is the class that {@code xtext-maven-plugin} is given. */
public class HmsStandaloneSetup extends HmsStandaloneSetupGenerated {}
