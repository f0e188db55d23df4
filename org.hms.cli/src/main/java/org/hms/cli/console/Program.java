package org.hms.cli.console;

/** What a command knows of the program that runs it. */
public interface Program {
    public Terminal terminal();
}
