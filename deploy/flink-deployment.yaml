# For the Flink Kubernetes Operator, 1.13 or later. Set the image, the brokers and the bucket below.
# Go through deploy/publisher.properties too: it sets the zone, expects JSON on the topics, and bills
# only ads that have a beacon. For a job that already runs, keep that job's settings. Then run:
#   kubectl create configmap admatch-settings --from-file=deploy/publisher.properties
#   kubectl create secret generic admatch-kafka --from-file=kafka.properties
#   kubectl create secret generic admatch-s3 --from-literal=AWS_ACCESS_KEY_ID=... \
#     --from-literal=AWS_SECRET_ACCESS_KEY=...
#   kubectl apply -f deploy/flink-deployment.yaml
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: admatch
spec:
  image: admatch:0.1.0
  flinkVersion: v2_2
  serviceAccount: flink
  flinkConfiguration:
    taskmanager.numberOfTaskSlots: "2"
    # Decisions are made on the heap, and the hashmap backend needs no managed memory.
    # For RocksDB, set this to 0.2.
    taskmanager.memory.managed.fraction: "0"
    env.java.opts.taskmanager: -XX:+UseParallelGC -XX:+UseTransparentHugePages
    state.backend.type: hashmap
    execution.checkpointing.interval: 5 s
    # With these, the job fails and is back before the broker's 15 minutes abort its output:
    # (3 tolerated failures + 2) x (5 s + 100 s) + 5 min for a restart.
    execution.checkpointing.timeout: 100 s
    execution.checkpointing.incremental: "true"
    execution.checkpointing.tolerable-failed-checkpoints: "3"
    execution.checkpointing.externalized-checkpoint-retention: RETAIN_ON_CANCELLATION
    execution.checkpointing.dir: s3://example-bucket/admatch/checkpoints
    execution.checkpointing.savepoint-dir: s3://example-bucket/admatch/savepoints
    high-availability.type: kubernetes
    high-availability.storageDir: s3://example-bucket/admatch/ha
    restart-strategy.type: exponential-delay
    metrics.reporter.prom.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
    metrics.reporter.prom.port: "9249"
    web.submit.enable: "false"
  podTemplate:
    spec:
      securityContext:
        runAsNonRoot: true
        runAsUser: 9999
        fsGroup: 9999
      containers:
        - name: flink-main-container
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
          env:
            - name: ENABLE_BUILT_IN_PLUGINS
              value: flink-s3-fs-presto-2.2.1.jar
          envFrom:
            - secretRef:
                name: admatch-s3
          ports:
            - name: metrics
              containerPort: 9249
          volumeMounts:
            - name: kafka
              mountPath: /etc/admatch
              readOnly: true
            - name: settings
              mountPath: /opt/admatch/publisher.properties
              subPath: publisher.properties
              readOnly: true
      volumes:
        - name: settings
          configMap:
            name: admatch-settings
        - name: kafka
          secret:
            secretName: admatch-kafka
            defaultMode: 0440
  jobManager:
    replicas: 2
    resource:
      memory: "2048m"
      cpu: 1
  taskManager:
    resource:
      memory: "4096m"
      cpu: 2
  job:
    jarURI: local:///opt/flink/usrlib/admatch-job.jar
    entryClass: io.admatch.job.ClusterMain
    parallelism: 4
    upgradeMode: savepoint
    # Flink's UI shows the arguments, so secrets belong in the mounted file.
    args:
      - --bootstrap-servers=kafka.example.com:9093
      - --kafka-properties=/etc/admatch/kafka.properties
      - --config=/opt/admatch/publisher.properties
