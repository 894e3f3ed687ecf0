import { call, persist } from "./api.js";

/** Adds this server's ports and folder to each suggested command, as its data-flags asks. */
export async function completeCommands() {
  /** @type {Record<string, string>} */
  const flags = await persist(() => call("/api/command-flags"));
  for (const command of document.querySelectorAll("code[data-flags]")) {
    command.append(...String(command.getAttribute("data-flags")).split(" ").map((name) => flags[name]));
  }
}
