package org.qsdp.io.json;

import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.qsdp.io.Identity;
import org.qsdp.io.ReadRequest;
import org.qsdp.problem.Shape;

/** Estimates the shape of a JSON problem while it passes over the values. */
final class ShapeFields {
  private final JsonArrays arrays;
  private final JsonInput json;
  private final ReadRequest request;
  private int order;
  private boolean entrywise;
  private int m;
  private int l;

  ShapeFields(JsonArrays arrays, ReadRequest request) {
    this.arrays = arrays;
    this.json = arrays.json();
    this.request = request;
    this.entrywise = request.hasBounds();
  }

  void readNcm(String key) throws IOException {
    boolean table = List.of("entry_weights", "fixed", "lower", "upper").contains(key);
    entrywise |= table && !json.is(JsonToken.VALUE_NULL);
    if (key.equals("matrix") || (table && json.is(JsonToken.START_ARRAY))) {
      order = arrays.skimMatrix(key, n -> request.admit(new Shape.Ncm(n, false), request.place()));
    }
  }

  void readQsdp(String key) throws IOException {
    if (key.equals("C")) {
      skimDataMatrix(key);
    } else if ((key.equals("A") || key.equals("H")) && json.is(JsonToken.START_ARRAY)) {
      while (json.nextElement()) {
        m += key.equals("A") ? 1 : 0;
        l += key.equals("H") ? 1 : 0;
        skimDataMatrix(key);
      }
    }
  }

  Optional<Shape> shape(String kind) {
    if (order == 0) {
      return Optional.empty();
    }
    return Optional.of(
        kind.equals(Identity.QSDP) ? general(order) : new Shape.Ncm(order, entrywise));
  }

  private void skimDataMatrix(String key) throws IOException {
    order = arrays.skimMatrix(key, n -> request.admit(general(n), request.place()));
  }

  private Shape general(int n) {
    return new Shape.General(List.of(n), m, l, (1L + m + l) * n * (n + 1) / 2);
  }
}
