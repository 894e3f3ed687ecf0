import { say } from "./dom.js";

const RETRY_MS = 1000;

export const TOKEN_CHANGED =
  "The server's token has changed, as it does at each start without --web-token. Open the address that it printed, in this tab or another.";

/** The server understood and said no, so asking again would not help. */
export class Refusal extends Error {}

/**
 * Gets JSON, or posts it if there is a body.
 * @template T
 * @param {string} path
 * @param {object} [body]
 * @returns {Promise<T>}
 */
export async function call(path, body) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" } };
  const response = await fetch(path, body && { ...post, body: JSON.stringify(body) }).catch(() => {
    throw new Error("the server does not answer");
  });
  if (response.ok) return response.json();
  throw await failureOf(response);
}

/** A refused token is no Refusal: once a tab has been given the new one, every tab has it. @param {Response} response */
export async function failureOf(response) {
  if (response.status === 401) return new Error(TOKEN_CHANGED);
  const { error } = await response.json().catch(() => ({ error: response.statusText }));
  return response.status < 500 ? new Refusal(error) : new Error(error);
}

/**
 * Repeats an attempt until it works or is refused, and says so meanwhile.
 * @template T
 * @param {() => Promise<T>} attempt
 */
export async function persist(attempt) {
  for (;;) {
    try {
      const result = await attempt();
      say("connection", "");
      return result;
    } catch (error) {
      say("connection", error instanceof Refusal ? "" : `${sentence(error)} Trying again…`);
      if (error instanceof Refusal) throw error;
      await sleep(RETRY_MS);
    }
  }
}

/**
 * Starts long work on the server, and waits for its result.
 * @template T
 * @param {string} path
 * @param {object} body
 * @param {(progress: string) => void} onProgress
 * @returns {Promise<{result: T, warnings: string[]}>}
 */
export async function runJob(path, body, onProgress) {
  /** @type {{id: string, done: boolean, progress: string, warnings: string[], result: T, error: ?string}} */
  let job = await call(path, body);
  while (!job.done) {
    onProgress(job.progress);
    await sleep(RETRY_MS / 2);
    job = await persist(() => call(`/api/jobs/${job.id}`));
  }
  if (job.error !== null) throw new Refusal([job.error, ...job.warnings].join("\n"));
  return job;
}

/** @param {number} milliseconds */
export function sleep(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** @param {unknown} error */
export function sentence(error) {
  const text = error instanceof Error ? error.message : String(error);
  return text.charAt(0).toUpperCase() + text.slice(1) + (text.endsWith(".") ? "" : ".");
}
