package org.hms.scheduler.model;

/** Receives a linear program that minimises cost over non-negative columns: first all rows, then all columns. */
public interface ProgramSink {
    /** Declares the row {@code sum of entries <= bound}. Names have no spaces. */
    void row(String name, double bound);

    /** Starts a column; its entries follow. */
    void column(String name, double cost);

    /** One coefficient of the current column. */
    void entry(String row, double value);
}
