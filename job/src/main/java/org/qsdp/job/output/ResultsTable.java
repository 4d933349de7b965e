package org.qsdp.job.output;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.SortedMap;
import java.util.TreeMap;
import org.qsdp.job.results.Column;
import org.qsdp.job.storage.Parallel;

/**
 * The files of results that one listing found, so every scan sees the same rows of a run that is
 * still going. A scan fetches several files at once, and visits them in the order of their batches,
 * in the caller's thread.
 */
public final class ResultsTable {
  private final SortedMap<Integer, ResultsPart> parts;

  ResultsTable(SortedMap<Integer, ResultsPart> parts) {
    this.parts = parts;
  }

  /** The file of a batch, which must be one of this table's. */
  public ResultsPart part(int batch) {
    ResultsPart part = parts.get(batch);
    if (part == null) {
      throw new NoSuchElementException("Batch " + batch + " has no results.");
    }
    return part;
  }

  /** Visits each file. Its narrow columns are fetched ahead. */
  public void forEachPart(Parallel.Use<ResultsPart> visitor) throws IOException {
    forEachPart(List.of(), visitor);
  }

  /** The same, for a visitor that will read these columns. They are fetched ahead too. */
  public void forEachPart(Collection<Column<?>> columns, Parallel.Use<ResultsPart> visitor)
      throws IOException {
    Parallel.inOrder(parts.values(), part -> part.preloading(columns), visitor);
  }

  /** Streams these columns of every row. One that an older file lacks is null. */
  public void forEachRow(Collection<Column<?>> columns, RowVisitor visitor) throws IOException {
    forEachPart(columns, part -> part.read(columns, visitor));
  }

  /** The stamps, by URI, of the tables that the instances named. */
  public Map<String, String> sideInputs() throws IOException {
    Map<String, String> stamps = new TreeMap<>();
    forEachPart(part -> stamps.putAll(part.sideInputs()));
    return stamps;
  }
}
