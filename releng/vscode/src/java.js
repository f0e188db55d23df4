// Finds the Java that runs the server. It knows nothing of VS Code, so that it can be tested alone.
const { execFile } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { promisify } = require("node:util");

const OLDEST = 17;
const JAVA = process.platform === "win32" ? "java.exe" : "java";

/**
 * The feature release in what `java -version` prints: 8 for "1.8.0_402", and 21 for "21.0.2".
 * @param {string} banner
 * @returns {number | undefined}
 */
function releaseIn(banner) {
  const found = /version "(?:1\.)?(\d+)/.exec(banner);
  return found ? Number(found[1]) : undefined;
}

/**
 * Why a program will not do, if it will not.
 * @param {string} program
 * @param {NodeJS.ProcessEnv} env
 * @returns {Promise<string | undefined>}
 */
async function faultOf(program, env) {
  if (!path.isAbsolute(program)) {
    return program ? "is not an absolute path" : "has no Java";
  }
  try {
    const { stdout, stderr } = await promisify(execFile)(program, ["-version"], { env, timeout: 30_000 });
    const release = releaseIn(stderr + stdout);
    return release === undefined ? "does not tell its version" : release < OLDEST ? `is Java ${release}` : undefined;
  } catch (error) {
    return /** @type {NodeJS.ErrnoException} */ (error).code === "ENOENT" ? "has no Java" : "does not start";
  }
}

/**
 * The first java on the PATH, by its whole path. A bare name or a relative folder would be looked for in the working
 * folder, which may be an untrusted workspace.
 * @param {NodeJS.ProcessEnv} env
 * @returns {string | undefined}
 */
function onPath(env) {
  return (env.PATH ?? "")
    .split(path.delimiter)
    .map((folder) => folder.replace(/^"(.*)"$/, "$1"))
    .filter((folder) => path.isAbsolute(folder))
    .map((folder) => path.join(folder, JAVA))
    .find((program) => fs.existsSync(program));
}

/**
 * The java program: that of the setting if there is one, else the first that will do of JAVA_HOME and the PATH.
 * @param {string} setting a folder, or empty
 * @param {NodeJS.ProcessEnv} env
 * @returns {Promise<string>} rejected with a message for the user
 */
async function findJava(setting, env) {
  /** @param {string} home */
  const under = (home) => path.join(home, "bin", JAVA);
  const candidates = setting
    ? [[`The setting hms.javaHome (${setting})`, under(setting)]]
    : [
        ...(env.JAVA_HOME ? [[`JAVA_HOME (${env.JAVA_HOME})`, under(env.JAVA_HOME)]] : []),
        ["The PATH", onPath(env) ?? ""],
      ];
  const faults = [];
  for (const [place, program] of candidates) {
    const fault = await faultOf(program, env);
    if (fault === undefined) {
      return program;
    }
    faults.push(`${place} ${fault}.`);
  }
  throw new Error(
    `HMS needs Java ${OLDEST} or later. ${faults.join(" ")} Install it, or set hms.javaHome to its folder.`,
  );
}

/**
 * The arguments for Java that run the hms command which an extension's folder carries.
 * @param {string} extension
 * @returns {string[]}
 */
function hmsArguments(extension) {
  return [`@${path.join(extension, "server", "jvm.options")}`, "-jar", path.join(extension, "server", "hms.jar")];
}

module.exports = { findJava, hmsArguments, releaseIn };
