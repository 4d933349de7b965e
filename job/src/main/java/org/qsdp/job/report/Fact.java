package org.qsdp.job.report;

/** A named value, in a tile or in a table of two columns. */
record Fact(String name, String value) {}
