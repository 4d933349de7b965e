package org.qsdp.job.report;

import com.github.mustachejava.DefaultMustacheFactory;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qsdp.job.report.matrices.MatrixSections;

/** Everything on the page. A section that does not apply to the run is null. */
record ReportPage(
    RunFacts run,
    StatusSection.View verdict,
    LocalMinima.@Nullable View localMinima,
    MatrixSections.View matrices,
    @Nullable SweepView sweep,
    TimeSpent.View time) {

  String html() {
    return new Templates().compile("page.html").execute(new StringWriter(), this).toString();
  }

  private static final class Templates extends DefaultMustacheFactory {
    Templates() {
      super(Templates::open);
    }

    /** Mustache's own escaping also hides "=", and so a sweep's ids, from a search of the file. */
    @Override
    public void encode(String value, Writer writer) {
      try {
        writer.write(
            value
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;"));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    private static Reader open(String name) {
      InputStream template =
          Objects.requireNonNull(ReportPage.class.getResourceAsStream(name), name);
      return new InputStreamReader(template, StandardCharsets.UTF_8);
    }
  }
}
