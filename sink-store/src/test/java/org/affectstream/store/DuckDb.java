package org.affectstream.store;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;

/** A reader that shares no code with ours. */
public final class DuckDb {
  private DuckDb() {}

  /** Each row's cells, joined by bars. Paths in the query are relative to the folder. */
  public static List<String> query(Path folder, String sql) throws SQLException {
    Properties offline = new Properties();
    offline.put("autoinstall_known_extensions", "false");
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:", offline);
        Statement statement = connection.createStatement()) {
      statement.execute("SET file_search_path = '" + folder + "'");
      try (ResultSet result = statement.executeQuery(sql)) {
        List<String> rows = new ArrayList<>();
        while (result.next()) {
          List<String> cells = new ArrayList<>();
          for (int c = 1; c <= result.getMetaData().getColumnCount(); c++) {
            cells.add(result.getString(c));
          }
          rows.add(String.join("|", cells));
        }
        return rows;
      }
    }
  }
}
