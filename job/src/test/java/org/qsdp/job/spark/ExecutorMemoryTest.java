package org.qsdp.job.spark;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.spark.SparkConf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExecutorMemoryTest {
  @ParameterizedTest
  @CsvSource({
    "3.5.9, yarn, executor.cores=4, 384",
    "3.5.9, yarn, executor.memory=10g, 1024",
    "3.5.9, yarn, executor.memoryOverhead=2g, 2048",
    "3.5.9, yarn, executor.memoryOverhead=700, 700",
    "3.5.9, yarn, yarn.executor.memoryOverhead=700, 700",
    "3.5.9, yarn, executor.memoryOverheadFactor=0.5, 512",
    "3.5.9, yarn, executor.minMemoryOverhead=1g, 384",
    "4.0.1, yarn, executor.minMemoryOverhead=1g, 1024",
    "4.0.1, yarn, kubernetes.memoryOverheadFactor=0.5, 384",
    "4.0.1, k8s://master, kubernetes.memoryOverheadFactor=0.5, 512",
    "4.0.1, spark://master:7077, executor.memory=3g, 3072"
  })
  void theOverheadFollowsSparksRule(String version, String master, String setting, long mib) {
    String[] pair = setting.split("=", 2);
    SparkConf conf = new SparkConf(false).setMaster(master).set("spark." + pair[0], pair[1]);

    assertThat(ExecutorMemory.overheadMib(conf, version)).isEqualTo(mib);
  }
}
