// Starts the lab and a browser. SIMRUN and CHROMIUM name the two programs, if they are elsewhere.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";

import { chromium } from "playwright-core";

const workspace = resolve(import.meta.dirname, "../..");
const target = resolve(workspace, process.env.CARGO_TARGET_DIR ?? "target");
export const SIMRUN = process.env.SIMRUN ?? join(target, "debug/simrun");

export async function startLab() {
  const lab = spawn(SIMRUN, ["lab", "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
  const [greeting] = await once(createInterface(lab.stdout), "line");
  return { url: greeting.match(/http:\S+/)[0], stop: () => lab.kill() };
}

export function startBrowser() {
  const folders = process.env.PATH.split(delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const found = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  const executablePath = process.env.CHROMIUM ?? found;
  if (!executablePath) throw new Error("no chromium is on PATH; CHROMIUM names one");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}
