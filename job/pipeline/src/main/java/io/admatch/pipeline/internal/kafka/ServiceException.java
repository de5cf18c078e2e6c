package io.admatch.pipeline.internal.kafka;

/** Kafka or the schema registry cannot be used. The message says which and why, in one line. */
public final class ServiceException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ServiceException(String message) {
    super(message);
  }

  /**
   * The failure for a topic that has been replaced. The job's restart then checks its offsets and
   * loads the roster again.
   */
  public static ServiceException createdAgain(String topic) {
    return new ServiceException("topic " + topic + " was deleted and created again");
  }
}
