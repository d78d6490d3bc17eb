// Preloaded into the CLI: has bash note when each program starts and ends. The CLI itself may be too busy to see it end.
const childProcess = require("node:child_process");
const { syncBuiltinESMExports } = require("node:module");

const SCRIPT =
  'file=$1; shift; start=$EPOCHREALTIME; "$@"; status=$?; echo "$start $EPOCHREALTIME" >> "$file"; exit $status';

const { spawn } = childProcess;
childProcess.spawn = (command, args, options) => {
  // It lives as long as the tool, and compiles nothing.
  const isWatchdog = options.cwd === "/";
  if (isWatchdog) return spawn(command, args, options);
  // With a socket for its input, bash would read the user's start-up file.
  return spawn("bash", ["--norc", "-c", SCRIPT, "bash", process.env.TIMES_FILE, command, ...args], options);
};
syncBuiltinESMExports();
