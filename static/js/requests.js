// Talking to the server from a page that takes readings, and what the person is told when that fails.
import { csrfToken, element, trouble } from "./site.js";

export const RETRY_MS = 3000;
const PATIENCE_MS = 20_000;

export const UNREACHABLE =
  "The server cannot be reached. Your readings are kept in this browser, and will be saved when it is back.";

/** Send a body as JSON, or with none just ask. Resolves to nothing if no answer comes that can be read. */
export async function ask(address, body) {
  try {
    const response = await fetch(address, {
      method: body ? "POST" : "GET",
      headers: { "Content-Type": "application/json", "X-CSRFToken": csrfToken() },
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    return { response, reply: await response.json() };
  } catch {
    return undefined;
  }
}

let queue = Promise.resolve(true);

/** Requests go one after another, so that an old answer never replaces a newer one. */
export function inTurn(work) {
  queue = queue.then(work, work);
  return queue;
}

/** The words and the link for a session that has ended. `onLeaving` is called when the link is followed. */
export function loggedOut(onLeaving) {
  const href = `${document.body.dataset.login}?next=${location.pathname}`;
  const link = element("a", { href, onclick: onLeaving }, "Log in again");
  return ["You have been logged out. Your readings are kept in this browser. ", link, " to save them."];
}

/** A message that is on show is left alone: replacing a link between the press and the release would lose the click. */
export function reportTrouble(...message) {
  const words = message.map((part) => part.textContent ?? part).join("");
  if (!document.querySelector("#trouble:not([hidden])")?.textContent.includes(words)) trouble(...message);
}
