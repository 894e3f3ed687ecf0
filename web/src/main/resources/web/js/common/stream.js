import { TOKEN_CHANGED } from "./api.js";
import { say } from "./dom.js";

/** The server reports four times a second. This long without a fresh report, the page is old. */
const SILENCE_MS = 3000;
const RETRY_MS = 2000;
let tokenRefused = false;

/**
 * Follows an event stream for as long as the page is in view. While the stream is broken, silent
 * or late, the page says so and fades whatever has the class "live".
 * @param {string} url
 * @param {() => void} onOpen called for each new connection, before its events
 * @param {Record<string, (data: any) => void>} handlers by event name
 */
export function follow(url, onOpen, handlers) {
  /** @type {EventSource | undefined} */
  let source;
  let tried = performance.now();
  let fresh = tried;
  let leastDelay = Infinity;

  function connect() {
    source?.close();
    tried = performance.now();
    leastDelay = Infinity;
    source = new EventSource(url);
    source.onopen = onOpen;
    source.onerror = () => {
      source?.close();
      setOffline(true);
      // An event source does not tell why it failed.
      fetch("/api/clock").then(
        (response) => (tokenRefused = response.status === 401),
        () => (tokenRefused = false),
      );
    };
    for (const [name, handle] of Object.entries(handlers)) {
      source.addEventListener(name, (event) => receive(JSON.parse(event.data), handle));
    }
  }

  /** @param {{now?: number}} data @param {(data: any) => void} handle */
  function receive(data, handle) {
    handle(data);
    if (data.now === undefined) return;
    // The clocks may differ by any amount, so lateness is measured against the quickest event.
    const delay = performance.now() - data.now;
    leastDelay = Math.min(leastDelay, delay);
    if (delay - leastDelay < SILENCE_MS) {
      fresh = performance.now();
      setOffline(false);
    }
  }

  setInterval(() => {
    const now = performance.now();
    if (document.hidden) return;
    if (now - fresh > SILENCE_MS) setOffline(true);
    const broken = source?.readyState === EventSource.CLOSED && now - tried > RETRY_MS;
    if (broken || now - Math.max(fresh, tried) > 3 * SILENCE_MS) connect();
  }, 500);

  // A browser has six connections to a server, and tabs out of view must not use them up.
  document.addEventListener("visibilitychange", () => {
    source?.close();
    document.body.classList.add("offline");
    fresh = performance.now();
    if (!document.hidden) connect();
  });
  connect();
}

/** @param {boolean} offline */
function setOffline(offline) {
  document.body.classList.toggle("offline", offline);
  tokenRefused &&= offline;
  const why = tokenRefused ? `${TOKEN_CHANGED} Nothing here is current.` : "No connection to the server. Nothing here is current. Reconnecting…";
  say("connection", offline ? why : "");
}
