package org.qsdp.job.report.text;

/** A named value, in a tile or in a table of two columns. */
public record Fact(String name, String value) {}
