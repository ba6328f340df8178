// The command line, whose figures the page must match.

import { execFileSync } from "node:child_process";

export const BINARY = `${process.env.CARGO_TARGET_DIR ?? "target"}/release/dagwatt`;
export const fixture = (name) => `tests/fixtures/${name}`;
export const HEFT = fixture("heft-example.json");

/** What the command line prints. A missed target is a result too. */
export function cliText(...args) {
  try {
    return String(execFileSync(BINARY, args, { stdio: "pipe", maxBuffer: 1 << 28 }));
  } catch (error) {
    if (error.status !== 3) throw error;
    return String(error.stdout);
  }
}

export const cli = (...args) => JSON.parse(cliText(...args));

export const figuresOf = ({ makespan, energy, reliability }) => ({ makespan, energy, reliability });
