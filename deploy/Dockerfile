# Flink with the receiver job, and the peil command in /opt/peil. From the project's root:
#   docker build -f deploy/Dockerfile -t peil:0.1.0 .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.m2 mvn --batch-mode -Dquick -Dmaven.test.skip=true package

FROM flink:2.2.1-java17
# TensorFlow must be on the cluster's own class path: its native code can be loaded only once.
COPY --from=build /source/receiver-job/target/flink-lib/ /opt/flink/lib/
COPY --from=build /source/receiver-job/target/peil-job.jar /opt/flink/usrlib/
COPY --from=build /source/cli/target/peil.jar /opt/peil/
COPY --from=build /source/cli/target/lib/ /opt/peil/lib/
COPY --from=build /source/cli/src/dist/bin/ /opt/peil/bin/
COPY --from=build /source/scenarios/ /opt/peil/scenarios/
USER root
RUN install -d -o flink -g flink /flink-data
USER flink
ENV TF_CPP_MIN_LOG_LEVEL=1 TF_ENABLE_ONEDNN_OPTS=0
