/** A signal has a shell's code for it, which means that a part of the script was left undone. */
export const ExitCode = {
  SUCCESS: 0,
  FAILURE: 1,
  USAGE: 2,
  SIGHUP: 129,
  SIGINT: 130,
  SIGPIPE: 141,
  SIGTERM: 143,
} as const;
