package peil.cli;

import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@link Peil} without its subcommands. */
@Command(
    name = "peil",
    description = "A real-time OFDM receiver on Apache Flink.",
    mixinStandardHelpOptions = true,
    versionProvider = Peil.Version.class,
    scope = CommandLine.ScopeType.INHERIT,
    sortOptions = false,
    showDefaultValues = true,
    abbreviateSynopsis = true,
    usageHelpWidth = 100)
class TopCommand {}
