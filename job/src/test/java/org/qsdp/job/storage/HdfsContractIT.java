package org.qsdp.job.storage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.qsdp.job.cluster.Hdfs;

@Tag("cluster")
class HdfsContractIT {
  @TestFactory
  Stream<DynamicTest> hdfsKeepsTheContract(@TempDir Path folder) throws IOException {
    Hdfs hdfs = new Hdfs(folder);
    return StorageContract.clauses(Map.of("dfs.replication", "1"), hdfs.uri("contract"))
        .onClose(hdfs::close);
  }
}
