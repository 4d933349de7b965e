package org.qsdp.job.worker;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.ResultRow;

/**
 * New ids for some rows of a finished batch.
 *
 * @param ids by the row's place in the file, from 0
 */
public record Renaming(int batch, Map<Long, String> ids) implements Serializable {
  /** Gives the row at this place its new id, if it has one and does not bear it yet. */
  ResultRow apply(long place, ResultRow row) {
    String id = ids.get(place);
    if (id == null || id.equals(row.id())) {
      return row;
    }
    List<String> warnings = new ArrayList<>(row.get(Column.WARNINGS));
    warnings.add(
        "Another instance has the id \"%s\", so this one, from %s, is \"%s\"."
            .formatted(row.id(), row.get(Column.SOURCE), id));
    return row.set(Column.INSTANCE_ID, id).set(Column.WARNINGS, warnings);
  }
}
