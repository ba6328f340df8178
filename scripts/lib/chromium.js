// How the tests and benchmarks start Chromium: the one that setup.sh found, kept off the network.

export const LAUNCH_OPTIONS = {
  executablePath: process.env.CHROMIUM || undefined,
  args: ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
};
