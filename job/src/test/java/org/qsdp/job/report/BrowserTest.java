package org.qsdp.job.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qsdp.job.results.Change;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.DataWarning;
import org.qsdp.problem.Status;

/** The page as a real browser shows it, with hostile text in every place that takes text. */
class BrowserTest {
  private static final String SCRIPT = "\"'></svg><script>executed=true</script>{{id}}";
  private static final String IMAGE = "\"><img src=stolen onerror=executed=true>";

  private static final String TICKER = "XS0123456789_SENIOR_UNSECURED_2031";

  private static final List<String> requests = new CopyOnWriteArrayList<>();
  private static final Map<String, String> pages = new HashMap<>();
  private static Optional<JsonNode> findings = Optional.empty();

  @BeforeAll
  static void openThePages(@TempDir Path scratch) throws Exception {
    Optional<Chromium> browser = Chromium.onPath();
    if (browser.isEmpty()) {
      assertThat(System.getenv("CI")).as("CI needs chromium on the PATH").isNotEqualTo("true");
      System.err.println("Skipping the report's browser test: chromium is not on the PATH.");
      return;
    }
    pages.put("repair", repair().html(scratch.resolve("repair")));
    pages.put("sweep", sweep().html(scratch.resolve("sweep")));
    // The content security policy is a second defence, which would hide a failure of the first.
    for (String name : List.of("repair", "sweep")) {
      String bare = pages.get(name).replaceFirst("<meta http-equiv[^>]*>", "");
      assertThat(bare).isNotEqualTo(pages.get(name));
      pages.put(name + "-bare", bare);
    }
    pages.put("unescaped", "<body>" + SCRIPT + IMAGE.replace("stolen", "control"));
    findings = Optional.of(observe(browser.get(), scratch));
  }

  @Test
  void theProbeNoticesAPageThatIsNotEscaped() {
    assertThat(page("unescaped").get("executed").asBoolean()).isTrue();
    assertThat(page("unescaped").get("active").asInt()).isEqualTo(2);
    assertThat(requests).contains("control");
  }

  @ParameterizedTest
  @ValueSource(strings = {"repair", "sweep", "repair-bare", "sweep-bare"})
  void hostileTextStaysTextAndNothingIsFetched(String name) {
    JsonNode page = page(name);
    assertThat(page.get("text").asText()).contains(SCRIPT, IMAGE);
    assertThat(page.get("executed").asBoolean()).isFalse();
    assertThat(page.get("active").asInt()).isZero();
    assertThat(page.get("fetched").asInt()).isZero();
    assertThat(requests).allMatch(path -> pages.containsKey(path) || path.equals("control"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"repair", "sweep"})
  void theVerdictIsOnTopAndTheChartsFit(String name) {
    JsonNode page = page(name);
    assertThat(page.get("headlineTop").asDouble()).isBetween(1.0, 150.0);
    assertThat(page.get("overflow").asInt()).isNotPositive();
    assertThat(page.get("strays")).isEmpty();
  }

  @Test
  void aRepairRunHasHeatMapsAndTimelines() {
    assertThat(page("repair").get("text").asText()).contains("1 of 321 instances is not optimal");
    assertThat(page("repair").get("heatMaps").asInt()).isEqualTo(6);
    assertThat(page("repair").get("axisTitles"))
        .map(JsonNode::asText)
        .hasSize(12)
        .containsOnly("Date", "Distance");
  }

  @Test
  void aLongTickerStaysOnOneLine() {
    List<Integer> lines = new ArrayList<>();
    page("repair").get("linesOfNames").get(TICKER).forEach(count -> lines.add(count.asInt()));
    assertThat(lines).hasSizeGreaterThan(6).containsOnly(1);
  }

  @Test
  void aSweepHasChartsOnLogAxes() {
    assertThat(page("sweep").get("axisTitles"))
        .map(JsonNode::asText)
        .containsExactly(
            "Time over the fastest method's (log scale)",
            "Instances solved",
            "Order n (log scale)",
            "Mean iterations (log scale)",
            "Order n (log scale)",
            "Mean solve time (log scale)");
  }

  private static JsonNode page(String name) {
    assumeTrue(findings.isPresent(), "chromium is not on the PATH");
    return findings.get().get(name);
  }

  private static MadeUpRun hostile(String command) {
    return new MadeUpRun(command)
        .with("arguments", List.of(SCRIPT, IMAGE))
        .with("settings", Map.of(SCRIPT, IMAGE))
        .with("notes", List.of(SCRIPT, IMAGE));
  }

  private static MadeUpRun repair() {
    MadeUpRun run = hostile("repair");
    run.row(IMAGE, Status.INVALID_INPUT, SCRIPT, IMAGE, "long".repeat(200));
    for (int k = 0; k < 8 * 40; k++) {
      String portfolio = (k % 2 == 0 ? SCRIPT : IMAGE) + k % 8;
      run.estimated(portfolio, LocalDate.of(2024, 1, 1).plusWeeks(k / 8), 2 + Math.sin(k))
          .set(Column.LABELS, List.of(SCRIPT, IMAGE, TICKER))
          .set(Column.FIXED_PAIRS, List.of(new Change(1, 2, 0.5, 0.9)))
          .set(
              Column.DATA_WARNINGS,
              List.of(new DataWarning(k % 2 == 0 ? TICKER : SCRIPT, "2024-01-01", SCRIPT, IMAGE)))
          .set(Column.HOST, IMAGE);
    }
    return run;
  }

  private static MadeUpRun sweep() {
    MadeUpRun run = hostile("sweep");
    for (int n = 10; n <= 1000; n *= 10) {
      run.generated(SCRIPT, n, Status.OPTIMAL, 3 + n / 10, 1e-9 * n * n * n);
      run.generated(IMAGE, n, Status.OPTIMAL, 5, 1e-7 * n * n);
    }
    return run;
  }

  private static JsonNode observe(Chromium browser, Path scratch) throws Exception {
    String query = String.join(",", pages.keySet());
    try (InputStream probe = BrowserTest.class.getResourceAsStream("probe.html")) {
      pages.put("probe", new String(probe.readAllBytes(), UTF_8));
    }
    HttpServer server = serve();
    try {
      URI probe =
          URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/probe?" + query);
      String dom = browser.load(probe, scratch);
      Matcher written = Pattern.compile("data-findings=\"([^\"]*)\"").matcher(dom);
      assertThat(written.find()).as(dom).isTrue();
      return new ObjectMapper().readTree(URLDecoder.decode(written.group(1), UTF_8));
    } finally {
      server.stop(0);
    }
  }

  private static HttpServer serve() throws IOException {
    InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    HttpServer server = HttpServer.create(new InetSocketAddress(loopback, 0), 0);
    server.createContext(
        "/",
        exchange -> {
          String path = exchange.getRequestURI().getPath().substring(1);
          requests.add(path);
          byte[] body = pages.getOrDefault(path, "missing").getBytes(UTF_8);
          exchange.getResponseHeaders().set("Content-Type", "text/html");
          exchange.sendResponseHeaders(200, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    server.start();
    return server;
  }
}
