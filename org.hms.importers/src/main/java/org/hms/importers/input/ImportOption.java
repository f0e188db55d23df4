package org.hms.importers.input;

import java.util.Locale;

/** A setting that settles what a file leaves open. */
public enum ImportOption {
    TIME_UNIT("UNIT", "Unit of times that have none: s, ms, us or ns."),
    PLATFORM("NAME", "Name of the platform. A file that has only tasks refers to it."),
    SYSTEM("NAME", "Name of the system. The default comes from the file's name."),
    COLUMNS("LIST", "Meaning of a table's columns, such as offset,wcet,deadline,period; - skips one."),
    DECIMAL("MARK", "Decimal mark of a table: point or comma."),
    DEADLINE_FROM("WHAT", "What a table's deadlines count from: release, or period for the start of the period."),
    ENCODING("NAME", "Character encoding of a table, such as windows-1250."),
    FREQUENCY_UNIT("UNIT", "Unit of frequencies that have none: Hz, kHz, MHz or GHz."),
    POWER_UNIT("UNIT", "Unit of powers that have none: W, mW or uW."),
    CORES("LIST", "Cores of each cluster in a power table or an energy model, such as 4,2,2."),
    VOLTAGE(
            "VOLTS",
            "Voltage of the levels that a device tree gives none, or of the supply for a table in mA, such as 3.3V."),
    SHEET("NAME", "Sheet of an .xlsx workbook."),
    VARIANT("NAME", "Variant of a device tree's voltages and powers, such as the slow in opp-microvolt-slow."),
    ESTIMATE_POWER(
            "WATTS", "Highest power of one core, such as 1W, from which to estimate the powers that a board lacks.");

    private final String valueName;
    private final String description;

    ImportOption(String valueName, String description) {
        this.valueName = valueName;
        this.description = description;
    }

    /** Returns the command-line flag, by which messages also name the option. */
    public String flag() {
        return "--" + name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Returns what help calls the value. */
    public String valueName() {
        return valueName;
    }

    /** Returns one sentence of help. */
    public String description() {
        return description;
    }
}
