package org.qsdp.job.report.matrices;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Map;
import java.util.Optional;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.ResultRow;

/** The portfolio and date of a row. Problem files may carry these tags too. */
record PortfolioDay(String portfolio, LocalDate date) {
  static final String PORTFOLIO = "portfolio";

  private static final int ISO_LENGTH = "2000-01-01".length();

  static Optional<PortfolioDay> of(ResultRow row) {
    Map<String, String> tags = row.get(Column.TAGS);
    String portfolio = tags.get(PORTFOLIO);
    String date = tags.get("as_of");
    if (portfolio == null || date == null || date.length() != ISO_LENGTH) {
      return Optional.empty();
    }
    try {
      return Optional.of(new PortfolioDay(portfolio, LocalDate.parse(date)));
    } catch (DateTimeParseException notADate) {
      return Optional.empty();
    }
  }
}
