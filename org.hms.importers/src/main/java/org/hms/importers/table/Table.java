package org.hms.importers.table;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.ImportOption;
import org.hms.importers.input.Options;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Source;
import org.hms.importers.input.Unit;
import org.hms.importers.input.Unit.Dimension;
import org.jspecify.annotations.Nullable;

/** A table's rows, read by the meaning of their columns. */
public final class Table {
    /** A row that is not empty, without its trailing empty cells. */
    public record Row(int line, List<String> cells) {
        String cell(int index) {
            return index < cells.size() ? cells.get(index) : "";
        }

        boolean hasNumber() {
            return cells.stream().anyMatch(Table::startsWithNumber);
        }

        String firstCell() {
            return cells.stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
        }

        boolean isCalledATotal() {
            return TOTAL.matcher(firstCell()).matches();
        }
    }

    private static final Set<String> ABSENT =
            Set.of("", "-", "--", "–", "—", "n/a", "na", "n.a.", "none", "null", "nan");
    private static final Pattern MINUS_ONE = Pattern.compile("[-−]1([.,]0{1,2})?");

    /** There is a value, but whoever wrote the table did not know it. */
    private static final Pattern UNKNOWN = Pattern.compile("(?i)\\?+|tb[dc]|todo|unknown");

    private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|NV|[A-Z/0]+[!?])|Err:\\d+");
    private static final Pattern TOTAL = Pattern.compile("(?i)((grand |sub)?totals?|sum):?");
    private static final Pattern NUMBER_START = Pattern.compile("['=]?[-+−]?[.,]?\\d");
    private static final int MAX_CELL = 200;

    public final Source source;
    public final int headerLine;
    public final List<Row> rows;

    private final Options options;
    private final char separator;
    private final List<Column> columns;
    private final Map<Role, Column> roles = new EnumMap<>(Role.class);
    private Numbers numbers = new Numbers(Optional.empty());

    Table(Source source, Options options, char separator, int headerLine, List<Column> columns, List<Row> rows) {
        this.source = source;
        this.options = options;
        this.separator = separator;
        this.headerLine = headerLine;
        this.columns = columns;
        this.rows = rows;
    }

    static boolean isUnit(String cell) {
        return !isAbsent(cell) && Unit.parse(cell.replaceAll("[()\\[\\]]", "")).isPresent();
    }

    static boolean isAbsent(String cell) {
        return ABSENT.contains(cell.toLowerCase(Locale.ROOT))
                || MINUS_ONE.matcher(cell).matches();
    }

    static boolean startsWithNumber(String cell) {
        return NUMBER_START.matcher(cell).lookingAt();
    }

    public boolean isPowerTable() {
        return mentions(Role.FREQUENCY)
                && (columns.stream().anyMatch(column -> column.key().contains("power"))
                        || (!mentions(Role.WCET) && (mentions(Role.POWER) || mentions(Role.VOLTAGE)))
                        || (!mentions(Role.WCET)
                                && !mentions(Role.CYCLES)
                                && (mentions(Role.CLUSTER) || options.estimatesPower())
                                && !mentions(Role.NAME)));
    }

    boolean namesAPlatform() {
        return options.text(ImportOption.PLATFORM).isPresent();
    }

    boolean mentions(String key) {
        return columns.stream().anyMatch(column -> column.key().equals(key));
    }

    boolean mentions(Role role) {
        return columns.stream().anyMatch(column -> column.canBe(role));
    }

    /** Gives each role its column, and settles the decimal mark from the numeric ones. */
    public void assign(List<Role> textual, List<Role> numeric) throws ImportException {
        for (Role role : textual) {
            assign(role, false);
        }
        List<String> cells = new ArrayList<>();
        for (Role role : numeric) {
            assign(role, true);
            rows.forEach(row -> cells.add(text(row, role)));
        }
        for (Role role : numeric) {
            refuseRivalLetters(role);
        }
        cells.removeIf(cell -> cell.length() > MAX_CELL);
        numbers = Numbers.of(options.text(ImportOption.DECIMAL), separator, cells);
        for (Row row : rows) {
            for (Role role : roles.keySet()) {
                if (SPREADSHEET_ERROR.matcher(text(row, role)).matches()) {
                    throw wrong(row, role, "is not a number or a name, but a spreadsheet's error. Correct its formula");
                }
            }
            if (startsAnotherTable(row, numeric)) {
                throw source.error(
                        row.line(),
                        "This row starts a table with other headings or units. Save each table as a file of its own,"
                                + " or give all rows one header.");
            }
            if (row.cells().size() > columns.size()) {
                throw source.error(
                        row.line(),
                        "This row has "
                                + row.cells().size()
                                + " cells for "
                                + columns.size()
                                + " columns. Put a cell that holds the separator, such as a decimal comma, in"
                                + " quotation marks, or name all columns.");
            }
        }
    }

    private void assign(Role role, boolean numeric) throws ImportException {
        for (String heading : role.headings) {
            List<Column> found = columns.stream()
                    .filter(column -> column.key().equals(heading) && !roles.containsValue(column))
                    .filter(column -> !numeric || heading.length() > 2 || holdsNumbers(column))
                    .filter(column -> !column.isOtherFigure() || (role != Role.WCET && role != Role.CYCLES))
                    .filter(column -> role != Role.CORE
                            || (column.unit() == null && !column.heading().contains("%")))
                    .filter(column -> role != Role.CYCLES || column.unit() == null || column.unit() == Unit.CYCLES)
                    .toList();
            if (found.size() > 1) {
                throw source.error(
                        headerLine,
                        "Several columns could mean the same: "
                                + Foreign.quote(
                                        found.stream().map(Column::heading).toList())
                                + ". Name all columns with --columns, and write - for those to skip.");
            }
            if (!found.isEmpty()) {
                take(found.get(0), role, numeric);
                return;
            }
        }
    }

    /** T is a period in one book and a release time in another, so a letter cannot outrank another heading. */
    private void refuseRivalLetters(Role role) throws ImportException {
        Column chosen = roles.get(role);
        if (chosen == null
                || chosen.key().length() > 2
                || (role == Role.PERIOD && sameValues(chosen, roles.get(Role.DEADLINE)))) {
            return;
        }
        for (Column rival : unusedColumns()) {
            if (rival.canBe(role) && holdsNumbers(rival) && !sameValues(chosen, rival)) {
                throw source.error(
                        headerLine,
                        "Two columns could be the " + role.name().toLowerCase(Locale.ROOT) + ": "
                                + Foreign.quote(List.of(chosen.heading(), rival.heading()))
                                + ". Name all columns with --columns, and write - for those to skip.");
            }
        }
    }

    private boolean sameValues(Column column, @Nullable Column other) {
        return other != null
                && rows.stream().allMatch(row -> row.cell(column.index()).equals(row.cell(other.index())));
    }

    private void take(Column column, Role role, boolean numeric) throws ImportException {
        String label = "Column " + Foreign.quote(column.heading());
        if (numeric && column.isScaled()) {
            throw source.error(
                    headerLine,
                    label + " seems to hold multiples or shares. Convert its values or, if they are right as"
                            + " they stand, name all columns with --columns.");
        }
        roles.put(role, column);
        if (column.isGuess()) {
            String meaning = role.name().toLowerCase(Locale.ROOT).replace('_', ' ');
            source.assumed(headerLine, label + " is taken for the " + meaning + ". Correct that with --columns.");
        }
    }

    /** Whether a row gives headings or units anew, so that the rows below it mean something else. */
    private boolean startsAnotherTable(Row row, List<Role> numeric) {
        if (row.hasNumber()) {
            return false;
        }
        List<String> cells = numeric.stream().map(role -> text(row, role)).toList();
        return cells.stream().anyMatch(Table::isUnit)
                || cells.stream()
                                .filter(cell -> Column.parse(0, cell).isKnown())
                                .count()
                        > 1;
    }

    boolean holdsNumbers(Column column) {
        return rows.stream().anyMatch(row -> startsWithNumber(row.cell(column.index())));
    }

    public boolean has(Role role) {
        return roles.containsKey(role);
    }

    String heading(Role role) {
        Column column = roles.get(role);
        return column == null ? "" : column.heading();
    }

    /** Returns the error for a column that the table needs and lacks. */
    public ImportException lacks(String what, String example) {
        return source.error(
                headerLine,
                "None of the columns "
                        + Foreign.quote(columns.stream().map(Column::heading).toList())
                        + " gives "
                        + what
                        + ". If one does, name them all in order, as in --columns "
                        + example
                        + ".");
    }

    List<Column> unusedColumns() {
        return columns.stream()
                .filter(column -> !roles.containsValue(column)
                        && (!column.key().isEmpty() || (column.heading().isEmpty() && holdsNumbers(column))))
                .toList();
    }

    /** The frequency at which a column's values hold, if its heading gives one. */
    @Nullable
    Quantity frequency(Role role) {
        Column column = roles.get(role);
        return column == null ? null : column.frequency();
    }

    /** Reports the cells of a row that say that their value is not known. */
    void reportUnknownValues(Row row, String label) throws ImportException {
        for (Map.Entry<Role, Column> role : roles.entrySet()) {
            if (role.getKey() != Role.NAME
                    && UNKNOWN.matcher(row.cell(role.getValue().index())).matches()) {
                source.unresolved(
                        row.line(),
                        "The " + Foreign.quote(role.getValue().heading()) + " of " + label + " is not known.");
            }
        }
    }

    /** Returns a cell, or the empty text if the column or the value is absent. */
    public String text(Row row, Role role) {
        Column column = roles.get(role);
        String cell = column == null ? "" : row.cell(column.index());
        return role != Role.NAME && (isAbsent(cell) || UNKNOWN.matcher(cell).matches()) ? "" : cell;
    }

    Optional<BigDecimal> number(Row row, Role role) throws ImportException {
        String cell = text(row, role);
        return cell.isEmpty() ? Optional.empty() : Optional.of(evaluate(row, role, cell));
    }

    /** Reads a value whose unit is in the cell, else in the heading, else in an option. */
    public Optional<Quantity> quantity(Row row, Role role, Dimension dimension) throws ImportException {
        String cell = text(row, role);
        Column column = roles.get(role);
        if (cell.isEmpty() || column == null) {
            return Optional.empty();
        }
        int end = cell.length();
        while (end > 0 && Character.isLetter(cell.charAt(end - 1))) {
            end--;
        }
        Optional<Unit> own = Unit.parse(cell.substring(end));
        BigDecimal value = evaluate(row, role, own.isPresent() ? cell.substring(0, end) : cell);
        Unit unit = own.orElse(column.unit());
        if (unit == null) {
            unit = defaultUnit(row, column, dimension, value);
        }
        if (unit.dimension == Dimension.CURRENT && dimension == Dimension.POWER) {
            return Optional.of(
                    Unit.W.of(unit.of(value).base().multiply(supply(row, role).base())));
        }
        if (unit.dimension != dimension && !((role == Role.WCET || role == Role.TYPICAL) && unit == Unit.CYCLES)) {
            throw wrong(row, role, "is in " + unit.symbol + ", which is no unit of " + word(dimension));
        }
        return Optional.of(unit.of(value));
    }

    /** The voltage at which a row's current is drawn. */
    private Quantity supply(Row row, Role role) throws ImportException {
        Optional<Quantity> given = options.quantity(ImportOption.VOLTAGE);
        source.assumed(
                headerLine,
                "Powers are the currents times " + given.map(Quantity::toString).orElse("the voltages of their rows")
                        + ".");
        return (given.isPresent() ? given : quantity(row, Role.VOLTAGE, Dimension.VOLTAGE))
                .orElseThrow(() -> wrong(row, role, "is a current. Give the supply's voltage, as in --voltage 3.3V"));
    }

    private Unit defaultUnit(Row row, Column column, Dimension dimension, BigDecimal value) throws ImportException {
        if (dimension == Dimension.VOLTAGE) {
            Unit unit = value.doubleValue() < 20 ? Unit.V : value.doubleValue() < 2e4 ? Unit.MV : Unit.UV;
            source.assumed(headerLine, "Voltages have no unit; by their size, it is " + unit.symbol + ".");
            return unit;
        }
        ImportOption option =
                switch (dimension) {
                    case FREQUENCY -> ImportOption.FREQUENCY_UNIT;
                    case POWER -> ImportOption.POWER_UNIT;
                    default -> ImportOption.TIME_UNIT;
                };
        Optional<Unit> given = options.unit(option);
        if (given.isPresent() && !column.remark().isEmpty()) {
            source.assumed(
                    headerLine,
                    "Column " + Foreign.quote(column.heading()) + " is read in " + given.get().symbol + ".");
        }
        if (given.isEmpty() && dimension == Dimension.TIME && value.signum() == 0) {
            return Unit.S;
        }
        return given.orElseThrow(() -> source.error(
                row.line(),
                Foreign.quote(row.cell(column.index()))
                        + " in column "
                        + Foreign.quote(column.heading())
                        + " has no unit of "
                        + word(dimension)
                        + ". Put one in the header or the cell, or give "
                        + option.flag()
                        + option.description().substring(option.description().indexOf(':') + 1)));
    }

    private BigDecimal evaluate(Row row, Role role, String text) throws ImportException {
        if (text.length() > MAX_CELL) {
            throw wrong(row, role, "is too long for a number");
        }
        if (numbers.isAmbiguous(text)) {
            throw wrong(row, role, "may hold a decimal mark or a thousands mark. Give --decimal point or comma");
        }
        BigDecimal value = numbers.evaluate(text)
                .orElseThrow(() -> wrong(
                        row,
                        role,
                        text.startsWith("=")
                                ? "is not a number, but a formula with no saved result. Open the file in a spreadsheet, and save it"
                                : "is not a number. Correct it"));
        if (value.signum() < 0) {
            throw wrong(row, role, "is negative. Correct it");
        }
        if (Numbers.isSum(text)) {
            source.assumed(row.line(), Foreign.quote(text) + " is worked out as " + Quantity.plain(value) + ".");
        }
        return value;
    }

    public ImportException wrong(Row row, Role role, String fault) {
        return source.error(
                row.line(),
                Foreign.quote(text(row, role)) + " in column " + Foreign.quote(heading(role)) + " " + fault + ".");
    }

    private static String word(Dimension dimension) {
        return dimension.name().toLowerCase(Locale.ROOT);
    }
}
