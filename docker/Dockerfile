# From the project's root: docker build -f docker/Dockerfile -t admatch:0.1.0 .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN mvn --batch-mode -Dlauncher package \
    && mv job/cli/target/launcher/admatch-*/admatch-* /distribution

FROM flink:2.2.1-java17
COPY --from=build /distribution/admatch-job.jar /opt/flink/usrlib/admatch-job.jar
# The command line, for feed and record.
COPY --from=build /distribution/admatch /opt/admatch/admatch
COPY --from=build /distribution/lib /opt/admatch/lib
# The recommended settings, which the compose stack and the manifest name with --config.
COPY --from=build /distribution/deploy/publisher.properties /opt/admatch/
# The base image ends as its flink user, who may not write to the root folder.
USER root
# The first command writes the archive of classes, which every container would otherwise repeat.
RUN /opt/admatch/admatch --version
COPY --from=build /distribution/deploy/log4j-filter.properties /opt/admatch/
RUN cat /opt/admatch/log4j-filter.properties >>/opt/flink/conf/log4j-console.properties
# A new volume mounted here takes on this owner.
RUN install -d -o flink -g flink /flink-data
# The base image's flink user, by number so that Kubernetes can tell that it is not root.
USER 9999:9999
