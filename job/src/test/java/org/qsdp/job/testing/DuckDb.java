package org.qsdp.job.testing;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A second reader and writer of Parquet, which shares no code with ours. */
public final class DuckDb {
  private DuckDb() {}

  /** Queries a run's output folder, whose table goes by the name {@code results}. */
  public static List<Map<String, Object>> query(Path output, String sql) {
    String files = quote(output.resolve("results") + "/*.parquet");
    return run("CREATE VIEW results AS FROM read_parquet(" + files + ")", sql);
  }

  /** The first column of {@link #query}. */
  public static List<Object> column(Path output, String sql) {
    return query(output, sql).stream().map(row -> row.values().iterator().next()).toList();
  }

  /**
   * Runs statements and returns the rows of the last. Lists and structs become Java lists and maps.
   */
  public static List<Map<String, Object>> run(String... statements) {
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement()) {
      statement.execute("SET autoinstall_known_extensions = false");
      boolean hasRows = false;
      for (String sql : statements) {
        hasRows = statement.execute(sql);
      }
      return hasRows ? rows(statement.getResultSet()) : List.of();
    } catch (SQLException failure) {
      throw new AssertionError(failure);
    }
  }

  /** A list of numbers from a row, as an array. */
  public static double[] doubles(Object list) {
    return ((List<?>) list).stream().mapToDouble(x -> ((Number) x).doubleValue()).toArray();
  }

  /** An SQL string literal. */
  public static String quote(Object text) {
    return "'" + text.toString().replace("'", "''") + "'";
  }

  private static List<Map<String, Object>> rows(ResultSet result) throws SQLException {
    List<Map<String, Object>> rows = new ArrayList<>();
    while (result.next()) {
      Map<String, Object> row = new LinkedHashMap<>();
      for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
        row.put(result.getMetaData().getColumnLabel(i), plain(result.getObject(i)));
      }
      rows.add(row);
    }
    return rows;
  }

  private static Object plain(Object value) throws SQLException {
    if (value instanceof java.sql.Array array) {
      List<Object> list = new ArrayList<>();
      for (Object element : (Object[]) array.getArray()) {
        list.add(plain(element));
      }
      return list;
    }
    return value instanceof org.duckdb.DuckDBStruct struct ? struct.getMap() : value;
  }
}
