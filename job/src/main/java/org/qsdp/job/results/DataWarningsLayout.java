package org.qsdp.job.results;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qsdp.job.parquet.ColumnBuffer;
import org.qsdp.job.parquet.ColumnCursor;

/** A list of {@link DataWarning}s. Each field lies in Parquet as a list of strings does. */
final class DataWarningsLayout implements ColumnLayout<List<DataWarning>> {
  private static final List<Function<DataWarning, String>> FIELDS =
      List.of(DataWarning::asset, DataWarning::date, DataWarning::kind, DataWarning::message);

  @Override
  public String field(String name) {
    return "optional group "
        + name
        + """
         (LIST) { repeated group list { required group element {
          required binary asset (STRING); required binary date (STRING);
          required binary kind (STRING); required binary message (STRING);
        } } }\
        """;
  }

  @Override
  public int leaves() {
    return FIELDS.size();
  }

  @Override
  public void write(List<DataWarning> warnings, List<ColumnBuffer> leaves) {
    for (int k = 0; k < FIELDS.size(); k++) {
      TEXTS.write(warnings.stream().map(FIELDS.get(k)).toList(), leaves.subList(k, k + 1));
    }
  }

  @Override
  public List<DataWarning> read(List<ColumnCursor> leaves) {
    List<String> assets = TEXTS.read(leaves.subList(0, 1));
    List<String> dates = TEXTS.read(leaves.subList(1, 2));
    List<String> kinds = TEXTS.read(leaves.subList(2, 3));
    List<String> messages = TEXTS.read(leaves.subList(3, 4));
    return IntStream.range(0, assets.size())
        .mapToObj(i -> new DataWarning(assets.get(i), dates.get(i), kinds.get(i), messages.get(i)))
        .toList();
  }
}
