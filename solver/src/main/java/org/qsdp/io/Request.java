package org.qsdp.io;

import java.util.Map;
import java.util.Optional;
import org.qsdp.problem.Shape;

/** A file to read, and the terms on which to read it. */
record Request(Source source, String fileId, NcmDefaults defaults, Admission admission) {
  Place place() {
    return new Place(source.name());
  }

  Identity identity(String kind) {
    return new Identity(fileId, source.name(), kind, Map.of());
  }

  /** The same for one of the file's several sheets or lines. */
  Request part(String name) {
    return new Request(source, fileId + "#" + name, defaults, admission);
  }

  /** Returns the shape if there is room for it. */
  Shape admit(Shape shape, Place place) {
    Optional<String> refusal = shape.pastLimit().or(() -> admission.refusal(shape));
    if (refusal.isPresent()) {
      throw place.tooLarge(refusal.get());
    }
    return shape;
  }
}
