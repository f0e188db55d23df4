package org.hms.releng.eclipse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** An Eclipse installation, whose applications run in processes of their own. */
record Equinox(Path home) {
    private static final int TIMEOUT_MINUTES = 10;

    /** The command that starts it, to which the application's arguments are added. */
    List<String> command(List<String> vmArguments) throws IOException {
        Path launcher = Archives.list(home.resolve("plugins")).stream()
                .filter(jar -> String.valueOf(jar.getFileName()).startsWith("org.eclipse.equinox.launcher_"))
                .findFirst()
                .orElseThrow(() -> new IOException(home + " has no Equinox launcher"));
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(vmArguments);
        command.addAll(List.of("-jar", launcher.toString(), "-nosplash", "-consoleLog"));
        return command;
    }

    /** Runs a headless application, and shows its output only if it fails. */
    void run(String application, String... arguments) throws IOException, InterruptedException {
        List<String> command = command(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
        command.addAll(List.of("-data", "@none", "-application", application));
        command.addAll(List.of(arguments));
        Path log = home.resolveSibling(application + ".log");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            if (!process.waitFor(TIMEOUT_MINUTES, TimeUnit.MINUTES) || process.exitValue() != 0) {
                throw new IOException(application + " failed:\n" + Files.readString(log));
            }
        } finally {
            process.destroyForcibly();
        }
    }

    /** Runs one of p2's publishers, which adds to a repository. */
    void publish(String publisher, Path repository, String... arguments) throws IOException, InterruptedException {
        List<String> all = new ArrayList<>(List.of("-metadataRepository", uri(repository)));
        all.addAll(List.of("-artifactRepository", uri(repository), "-append", "-compress"));
        all.addAll(List.of(arguments));
        run("org.eclipse.equinox.p2.publisher." + publisher, all.toArray(String[]::new));
    }

    /** p2 does the escaping itself, so a space must reach it as a space. */
    static String uri(Path path) {
        return "file:" + path.toUri().getPath();
    }
}
