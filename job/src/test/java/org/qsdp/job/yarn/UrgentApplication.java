package org.qsdp.job.yarn;

import java.io.IOException;
import java.security.PrivilegedExceptionAction;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.apache.hadoop.yarn.api.records.ApplicationSubmissionContext;
import org.apache.hadoop.yarn.api.records.ContainerLaunchContext;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.api.records.Priority;
import org.apache.hadoop.yarn.api.records.Resource;
import org.apache.hadoop.yarn.api.records.YarnApplicationAttemptState;
import org.apache.hadoop.yarn.client.api.AMRMClient;
import org.apache.hadoop.yarn.client.api.AMRMClient.ContainerRequest;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.apache.hadoop.yarn.util.Records;
import org.qsdp.job.testing.Patience;

/** Another queue's application, for which the scheduler preempts the node's one executor. */
final class UrgentApplication {
  private static final Resource EXECUTOR_SIZE = Resource.newInstance(1408, 1);

  private UrgentApplication() {}

  @FunctionalInterface
  private interface Question {
    boolean ask() throws IOException, YarnException;
  }

  /** Asks for a container, waits until it has one, and ends. Its master is this process. */
  static void run(YarnClient client) throws Exception {
    ApplicationSubmissionContext submission =
        client.createApplication().getApplicationSubmissionContext();
    submission.setQueue("urgent");
    submission.setUnmanagedAM(true);
    submission.setAMContainerSpec(Records.newRecord(ContainerLaunchContext.class));
    ApplicationId id = client.submitApplication(submission);
    until(
        "the urgent application to start",
        () ->
            client.getApplicationAttempts(id).stream()
                .anyMatch(
                    attempt ->
                        attempt.getYarnApplicationAttemptState()
                            == YarnApplicationAttemptState.LAUNCHED));
    UserGroupInformation master = UserGroupInformation.createRemoteUser(id.toString());
    master.addToken(client.getAMRMToken(id));
    master.doAs((PrivilegedExceptionAction<Void>) () -> takeContainer(client));
  }

  private static Void takeContainer(YarnClient client) throws IOException, YarnException {
    try (AMRMClient<ContainerRequest> scheduler = AMRMClient.createAMRMClient()) {
      scheduler.init(client.getConfig());
      scheduler.start();
      scheduler.registerApplicationMaster("127.0.0.1", 0, "");
      scheduler.addContainerRequest(
          new ContainerRequest(EXECUTOR_SIZE, null, null, Priority.newInstance(0)));
      until("a preemption", () -> !scheduler.allocate(0).getAllocatedContainers().isEmpty());
      scheduler.unregisterApplicationMaster(FinalApplicationStatus.SUCCEEDED, "", "");
    }
    return null;
  }

  private static void until(String what, Question question) throws IOException {
    Patience.until(
        what,
        () -> {
          try {
            return question.ask();
          } catch (YarnException failure) {
            throw new IOException(failure);
          }
        });
  }
}
