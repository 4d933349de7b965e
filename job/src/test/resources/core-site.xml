<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <property>
    <name>fs.faulty.impl</name>
    <value>org.qsdp.job.testing.FaultyFileSystem</value>
  </property>
</configuration>
