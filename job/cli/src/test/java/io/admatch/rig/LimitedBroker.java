package io.admatch.rig;

import io.admatch.cli.internal.run.LocalBroker;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.UnaryOperator;
import org.apache.kafka.common.message.ApiVersionsResponseData;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.protocol.ByteBufferAccessor;
import org.apache.kafka.common.protocol.MessageUtil;

/**
 * A real broker behind a proxy that hides some of its requests from new connections. It stands in
 * for the services that speak only a part of Kafka's protocol.
 */
public final class LimitedBroker implements AutoCloseable {
  /** In {@link #newestVersions}, hides a request altogether. */
  public static final int NONE = -1;

  /** The newest version of each request that clients are told of, where it is not the broker's. */
  public final Map<ApiKeys, Integer> newestVersions = new ConcurrentHashMap<>();

  private final ServerSocket proxy = new ServerSocket(0, 200, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final int brokerPort = Cluster.freePort();
  private final LocalBroker broker;

  public LimitedBroker(Path folder) throws Exception {
    inBackground(
        () -> {
          while (true) {
            Socket client = proxy.accept();
            inBackground(() -> relay(client));
          }
        });
    broker =
        new LocalBroker(
            brokerPort, folder, Map.of("advertised.listeners", "CLIENT://" + access().servers()));
  }

  public KafkaAccess access() {
    return new KafkaAccess("127.0.0.1:" + proxy.getLocalPort(), Map.of());
  }

  /** The task ends with an exception when its socket closes. */
  private void inBackground(Callable<?> task) {
    var unused = threads.submit(task);
  }

  private Void relay(Socket client) throws IOException {
    // By correlation id, the version of each request for the API's versions.
    Map<Integer, Short> asked = new ConcurrentHashMap<>();
    try (client;
        Socket server = new Socket(InetAddress.getLoopbackAddress(), brokerPort)) {
      inBackground(
          () -> copy(server, client, answer -> limited(answer, asked.remove(answer.getInt(0)))));
      return copy(
          client,
          server,
          request -> {
            if (request.getShort(0) == ApiKeys.API_VERSIONS.id) {
              asked.put(request.getInt(4), request.getShort(2));
            }
            return request;
          });
    }
  }

  private static Void copy(Socket from, Socket to, UnaryOperator<ByteBuffer> change)
      throws IOException {
    to.setTcpNoDelay(true);
    try (to;
        DataInputStream in = new DataInputStream(from.getInputStream())) {
      while (true) {
        ByteBuffer message = change.apply(ByteBuffer.wrap(in.readNBytes(in.readInt())));
        ByteBuffer framed = ByteBuffer.allocate(Integer.BYTES + message.remaining());
        to.getOutputStream().write(framed.putInt(message.remaining()).put(message).array());
      }
    }
  }

  private ByteBuffer limited(ByteBuffer answer, Short version) {
    if (version == null) {
      return answer;
    }
    int correlationId = answer.getInt();
    var versions = new ApiVersionsResponseData(new ByteBufferAccessor(answer), version);
    newestVersions.forEach(
        (request, newest) -> {
          var range = versions.apiKeys().find(request.id);
          if (newest == NONE) {
            versions.apiKeys().remove(range);
          } else {
            range.setMaxVersion(newest.shortValue());
          }
        });
    ByteBuffer body = MessageUtil.toByteBufferAccessor(versions, version).buffer();
    return ByteBuffer.allocate(Integer.BYTES + body.remaining())
        .putInt(correlationId)
        .put(body)
        .flip();
  }

  @Override
  public void close() throws IOException {
    broker.close();
    proxy.close();
    threads.shutdownNow();
  }
}
