package org.hms.importers.sysfs;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.ImportOption;
import org.hms.importers.input.Options;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Unit;
import org.hms.importers.sysfs.Sysfs.Value;

/**
 * The powers of one domain of the kernel's energy model, whose unit no file of today's kernels states. Up to Linux 5.19
 * it was milliwatts, at most 65,535 of them, and from 6.0 it is microwatts. Either may really be an abstract scale.
 */
final class EnergyModel {
    private static final long MOST_MILLIWATTS = 0xFFFF;
    private static final int FIRST_IN_MICROWATTS = 6;
    private static final long REAL_UNITS = 1;
    private static final long ARTIFICIAL = 4;

    private EnergyModel() {}

    /** Each state's power by its frequency in kilohertz. */
    static NavigableMap<Long, Quantity> powers(Sysfs sysfs, Map<String, Value> domain, Options options)
            throws ImportException {
        NavigableMap<Long, Quantity> powers = new TreeMap<>();
        for (Map.Entry<String, Value> file : domain.entrySet()) {
            if (file.getKey().endsWith("/power")) {
                Value power = file.getValue();
                Quantity quantity =
                        unit(sysfs, power, options).of(power.number()).in(Unit.MW);
                powers.put(Long.valueOf(file.getKey().replace("/power", "")), quantity);
                if (isAbstract(domain)) {
                    power.source()
                            .assumed(
                                    1,
                                    "The energy model's powers are on an abstract scale. Tables can be compared, but their energies are not joules.");
                }
            }
        }
        return powers;
    }

    private static boolean isAbstract(Map<String, Value> domain) throws ImportException {
        Value units = domain.get("units");
        Value flags = domain.get("flags");
        if (flags == null) {
            return units != null && units.text().equals("bogoWatts");
        }
        if (!flags.text().matches("0|0x\\p{XDigit}{1,8}")) {
            throw flags.wrong("a number such as 0x1");
        }
        long bits = Long.decode(flags.text());
        return (bits & REAL_UNITS) == 0 || (bits & ARTIFICIAL) != 0;
    }

    private static Unit unit(Sysfs sysfs, Value power, Options options) throws ImportException {
        Optional<Unit> given = options.unit(ImportOption.POWER_UNIT);
        if (given.isPresent()) {
            return given.get();
        }
        boolean large = false;
        boolean old = sysfs.hasOldStates;
        boolean recent = false;
        for (Map<String, Value> domain : sysfs.domains.values()) {
            old |= domain.containsKey("units");
            for (Map.Entry<String, Value> file : domain.entrySet()) {
                large |= file.getKey().endsWith("/power") && file.getValue().number() > MOST_MILLIWATTS;
                recent |= file.getKey().endsWith("/performance");
            }
        }
        Matcher version = Pattern.compile("(\\d{1,3})\\.").matcher(sysfs.release);
        boolean versioned = version.lookingAt();
        if (!large && !old && !recent && !versioned) {
            throw power.source()
                    .error(
                            power.line(),
                            "The energy model is in mW up to Linux 5.19 and in uW from 6.0, and nothing here tells which. Give --power-unit mW or uW.");
        }
        boolean micro = large || (!old && (recent || Integer.parseInt(version.group(1)) >= FIRST_IN_MICROWATTS));
        power.source()
                .assumed(
                        1,
                        "The energy model's powers are read in " + (micro ? "uW" : "mW") + ", going by "
                                + (large
                                        ? "their size"
                                        : old || recent ? "the names of its files" : "the kernel's version")
                                + ". They often leave out leakage.");
        return micro ? Unit.UW : Unit.MW;
    }
}
