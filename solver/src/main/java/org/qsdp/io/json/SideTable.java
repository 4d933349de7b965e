package org.qsdp.io.json;

import static org.qsdp.io.InputException.quote;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.function.IntConsumer;
import org.qsdp.io.InputException;
import org.qsdp.io.Place;
import org.qsdp.io.Source;
import org.qsdp.io.grid.Grid;
import org.qsdp.io.grid.MatrixSheet;
import org.qsdp.io.matrix.Entries;
import org.qsdp.io.matrix.LabelledMatrix;
import org.qsdp.io.table.TableReader;
import org.qsdp.problem.Status;

/**
 * A matrix that a problem file names by its path, with "#" and a sheet where a workbook has
 * several.
 *
 * @param key the key that has the path as its value
 * @param place where the problem file names it
 */
public record SideTable(Source problemFile, String reference, String key, Place place) {
  private static final String SHEET_MARK = ".xlsx#";

  public LabelledMatrix read(Entries entries, IntConsumer admit) throws IOException {
    try (TableReader table = open()) {
      findSheet(table);
      LabelledMatrix matrix = MatrixSheet.read(table, entries, admit);
      String first = table.sheetName();
      if (sheet().isEmpty() && table.nextSheet()) {
        throw InputException.invalid(
            "The workbook has several sheets. Name one, as in "
                + quote(reference + "#" + first)
                + ".");
      }
      return matrix;
    } catch (InputException e) {
      throw located(e);
    }
  }

  public int estimateOrder(IntConsumer admit) throws IOException {
    try (TableReader table = open()) {
      findSheet(table);
      return Grid.estimateOrder(table, admit);
    }
  }

  private InputException located(InputException e) {
    if (e.status() == Status.TOO_LARGE) {
      return e.getMessage().startsWith(problemFile.name()) ? e : place.tooLarge(e.getMessage());
    }
    return place.invalid(key + " cannot be read. " + e.getMessage());
  }

  private TableReader open() throws IOException {
    String path = reference.substring(0, pathLength());
    if (!path.matches("(?is).*\\.(xlsx|(csv|tsv|txt)(\\.gz)?)")) {
      throw InputException.invalid(
          quote(reference) + " is not the path of a .csv, .tsv, .txt or .xlsx file.");
    }
    Source source;
    try {
      // A file written on Windows may be read anywhere.
      source = problemFile.sibling(path.replace('\\', '/'));
    } catch (IllegalArgumentException e) {
      throw InputException.invalid(quote(reference) + " is not a valid path.");
    }
    try {
      return TableReader.open(source);
    } catch (FileNotFoundException | NoSuchFileException | AccessDeniedException e) {
      throw InputException.invalid(
          "There is no readable file " + InputException.printable(source.name()) + ".");
    }
  }

  private void findSheet(TableReader table) throws IOException {
    while (table.nextSheet()) {
      if (sheet().isEmpty() || sheet().equals(table.sheetName())) {
        return;
      }
    }
    throw InputException.invalid(
        quote(reference) + (sheet().isEmpty() ? " is empty." : " names no sheet with content."));
  }

  private String sheet() {
    return reference.substring(Math.min(pathLength() + 1, reference.length()));
  }

  private int pathLength() {
    for (int at = 0; at < reference.length(); at++) {
      if (reference.regionMatches(true, at, SHEET_MARK, 0, SHEET_MARK.length())) {
        return at + SHEET_MARK.length() - 1;
      }
    }
    return reference.length();
  }
}
