package org.hms.importers.input;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hms.dsl.diagnostics.Words;
import org.hms.importers.input.Unit.Dimension;

/** The options of one import, checked and typed. */
public final class Options {
    private final Map<ImportOption, String> values;

    public Options(Map<ImportOption, String> values) {
        this.values = Map.copyOf(values);
        for (ImportOption option : ImportOption.values()) {
            if (values.containsKey(option) && !accepts(option, values.get(option))) {
                throw new IllegalArgumentException(
                        option.flag() + " cannot be " + Foreign.quote(values.get(option)) + ". " + advice(option));
            }
        }
    }

    private static String advice(ImportOption option) {
        return option == ImportOption.PLATFORM || option == ImportOption.SYSTEM
                ? Words.NAME_RULE
                : option.description();
    }

    public Optional<String> text(ImportOption option) {
        return Optional.ofNullable(values.get(option));
    }

    public List<String> list(ImportOption option) {
        return text(option).stream()
                .flatMap(text -> Arrays.stream(text.split(",", -1)))
                .map(String::strip)
                .toList();
    }

    public Optional<Unit> unit(ImportOption option) {
        return text(option).flatMap(Unit::parse);
    }

    /** The voltage, or the power to estimate from. */
    public Optional<Quantity> quantity(ImportOption option) {
        return text(option).flatMap(text -> quantity(option, text));
    }

    public boolean estimatesPower() {
        return values.containsKey(ImportOption.ESTIMATE_POWER);
    }

    private static Optional<Quantity> quantity(ImportOption option, String text) {
        String symbol = text.replaceFirst("^[\\d.]*", "");
        return Unit.parse(symbol)
                .filter(unit ->
                        unit.dimension == (option == ImportOption.VOLTAGE ? Dimension.VOLTAGE : Dimension.POWER))
                .flatMap(unit -> Quantity.number(text.substring(0, text.length() - symbol.length()))
                        .map(unit::of))
                .filter(Quantity::isPositive);
    }

    private static boolean accepts(ImportOption option, String value) {
        return switch (option) {
            case TIME_UNIT -> measures(value, Dimension.TIME);
            case FREQUENCY_UNIT -> measures(value, Dimension.FREQUENCY);
            case POWER_UNIT -> measures(value, Dimension.POWER);
            case PLATFORM, SYSTEM -> Names.isValid(value);
            case DEADLINE_FROM -> value.equals("release") || value.equals("period");
            case DECIMAL -> value.equals("point") || value.equals("comma");
            case ENCODING -> value.matches("[A-Za-z0-9][\\w.:+-]*") && Charset.isSupported(value);
            case CORES -> value.matches("[1-9]\\d{0,3}(, ?[1-9]\\d{0,3}){0,63}");
            case VOLTAGE, ESTIMATE_POWER -> quantity(option, value).isPresent();
            case COLUMNS, SHEET, VARIANT -> !value.isBlank();
        };
    }

    private static boolean measures(String unit, Dimension dimension) {
        return Unit.parse(unit).filter(found -> found.dimension == dimension).isPresent();
    }
}
