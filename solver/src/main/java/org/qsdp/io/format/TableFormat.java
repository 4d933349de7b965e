package org.qsdp.io.format;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.qsdp.io.Format;
import org.qsdp.io.Identity;
import org.qsdp.io.InstanceFile;
import org.qsdp.io.Position;
import org.qsdp.io.ReadRequest;
import org.qsdp.io.matrix.MatrixInstances;

public final class TableFormat implements Format {
  @Override
  public String name() {
    return "csv";
  }

  @Override
  public List<String> extensions() {
    return Stream.concat(Stream.of(".xlsx"), Format.orGzipped(".csv", ".tsv", ".txt").stream())
        .toList();
  }

  @Override
  public String kind() {
    return Identity.NCM;
  }

  @Override
  public InstanceFile open(ReadRequest request, Position start) throws IOException {
    return MatrixInstances.open(request, start);
  }
}
