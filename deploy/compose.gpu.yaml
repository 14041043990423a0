# Gives the TaskManager a GPU, which the job then takes. It needs the NVIDIA Container Toolkit.
#   docker compose -f deploy/compose.yaml -f deploy/compose.gpu.yaml up --build
services:
  jobmanager:
    command:
      [standalone-job, --job-classname, peil.main.ReceiverMain, --bootstrap, "kafka:19092", --device, gpu]

  taskmanager:
    image: peil:0.1.0-cuda
    build: {context: .., dockerfile: deploy/Dockerfile.cuda}
    pull_policy: build
    environment:
      FLINK_PROPERTIES: |
        jobmanager.rpc.address: jobmanager
        taskmanager.numberOfTaskSlots: 2
        taskmanager.memory.process.size: 6g
        taskmanager.memory.managed.size: 0m
        taskmanager.memory.task.off-heap.size: 3g
        env.java.opts.taskmanager: --add-exports=java.base/jdk.internal.module=ALL-UNNAMED
        external-resources: gpu
        external-resource.gpu.amount: 1
        external-resource.gpu.driver-factory.class: org.apache.flink.externalresource.gpu.GPUDriverFactory
        external-resource.gpu.param.discovery-script.path: plugins/external-resource-gpu/nvidia-gpu-discovery.sh
    deploy:
      resources:
        reservations:
          devices:
            - {driver: nvidia, count: 1, capabilities: [gpu]}
