package peil.cli;

import picocli.CommandLine.Command;

@Command(
    name = "experiment",
    description = "Run a seeded experiment, without Kafka or Flink.",
    subcommands = AdaptCommand.class)
final class ExperimentCommand {}
