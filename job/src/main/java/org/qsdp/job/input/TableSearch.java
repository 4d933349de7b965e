package org.qsdp.job.input;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.parquet.schema.Type;
import org.qsdp.io.InputException;
import org.qsdp.job.input.parquet.MatrixTable;
import org.qsdp.job.parquet.ParquetFile;
import org.qsdp.job.storage.ReadRetries;
import org.qsdp.job.storage.Storage;

/**
 * Joins the files of a flat Parquet table. Spark scatters the pairs of one matrix over many files,
 * and each alone would read as a matrix with gaps.
 */
final class TableSearch {
  private TableSearch() {}

  /** The same input, in which each such table is one item. */
  static List<InputFile> joinParts(List<InputFile> files, Storage storage) throws IOException {
    List<InputFile> joined = new ArrayList<>();
    for (List<InputFile> table :
        files.stream()
            .collect(
                Collectors.groupingBy(InputFile::table, LinkedHashMap::new, Collectors.toList()))
            .values()) {
      boolean parts = !table.get(0).table().equals(table.get(0).uri());
      joined.addAll(
          parts && areOneFlatTable(table, storage) ? List.of(InputFile.joined(table)) : table);
    }
    return joined;
  }

  /**
   * A part that cannot be read counts as one of the table's, since any matrix may have lost rows.
   */
  private static boolean areOneFlatTable(List<InputFile> files, Storage storage)
      throws IOException {
    Set<List<String>> headers = new HashSet<>();
    for (InputFile file : files) {
      try {
        ParquetFile parquet = ReadRetries.run(() -> ParquetFile.open(storage.at(file.uri())));
        headers.add(parquet.schema().getFields().stream().map(Type::getName).toList());
        if (MatrixTable.isOne(parquet) || headers.size() > 1) {
          return false;
        }
      } catch (InputException reportedByTheSurvey) {
        // The other parts show what the table is.
      } catch (IOException failure) {
        if (!ReadRetries.isLasting(failure)) {
          throw failure;
        }
      }
    }
    return !headers.isEmpty();
  }
}
