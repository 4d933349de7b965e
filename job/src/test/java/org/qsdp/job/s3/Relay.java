package org.qsdp.job.s3;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URLDecoder;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Stands between the connector and the server, to count requests and to refuse or hold some. */
final class Relay implements Closeable {
  private static final byte[] FORBIDDEN =
      "HTTP/1.1 403 Forbidden\r\nContent-Length: 0\r\nConnection: close\r\n\r\n"
          .getBytes(ISO_8859_1);

  /**
   * What was asked.
   *
   * @param target the path and query, decoded
   * @param thread the client's process and thread, from S3A's audit header
   */
  record Request(String method, String target, String thread) {
    boolean is(String verb, String part) {
      return method.equals(verb) && target.contains(part);
    }
  }

  /** Decides whether a request gets through, or gets a 403. It may take its time. */
  @FunctionalInterface
  interface Gate {
    boolean admits(Request request) throws IOException, InterruptedException;
  }

  private final ServerSocket front = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
  private final List<Request> requests = new CopyOnWriteArrayList<>();
  private volatile Gate gate = request -> true;

  Relay(int serverPort) throws IOException {
    inBackground(
        () -> {
          while (true) {
            Socket client = front.accept();
            inBackground(() -> serve(client, serverPort));
          }
        });
  }

  int port() {
    return front.getLocalPort();
  }

  /** Starts a new count, behind this gate. */
  void reset(Gate next) {
    gate = next;
    requests.clear();
  }

  List<Request> requests() {
    return List.copyOf(requests);
  }

  @Override
  public void close() throws IOException {
    front.close();
  }

  /** Requests are parsed; the answers pass unread. */
  private void serve(Socket client, int serverPort) throws IOException, InterruptedException {
    try (client;
        Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort)) {
      client.setTcpNoDelay(true);
      server.setTcpNoDelay(true);
      inBackground(
          () -> {
            try (client) {
              server.getInputStream().transferTo(client.getOutputStream());
            }
          });
      InputStream in = new BufferedInputStream(client.getInputStream());
      while (true) {
        String head = head(in);
        String[] words = head.split(" ", 3);
        Request request =
            new Request(
                words[0],
                URLDecoder.decode(words[1], UTF_8),
                find(head, "[?&]ps=([^&\\s]+)") + " " + find(head, "[?&]t0=(\\d+)"));
        requests.add(request);
        int length = Integer.parseInt("0" + find(head, "(?im)^content-length: *(\\d+)"));
        if (!gate.admits(request)) {
          in.skipNBytes(head.contains("100-continue") ? 0 : length);
          client.getOutputStream().write(FORBIDDEN);
          return;
        }
        server.getOutputStream().write(head.getBytes(ISO_8859_1));
        server.getOutputStream().write(in.readNBytes(length));
      }
    }
  }

  private static String head(InputStream in) throws IOException {
    StringBuilder head = new StringBuilder();
    while (head.indexOf("\r\n\r\n", head.length() - 4) < 0) {
      int next = in.read();
      if (next < 0) {
        throw new EOFException();
      }
      head.append((char) next);
    }
    return head.toString();
  }

  private static String find(String head, String regex) {
    Matcher found = Pattern.compile(regex).matcher(head);
    return found.find() ? found.group(1) : "";
  }

  private interface Work {
    void run() throws IOException, InterruptedException;
  }

  private static void inBackground(Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException | InterruptedException ignored) {
                // One side has closed its socket, which is how each of these threads ends.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }
}
