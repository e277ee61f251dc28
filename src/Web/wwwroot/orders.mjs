// Sending orders, and asking first where the server says to.
import { call, reasonOf } from "./api.mjs";
import { find, part, say, write } from "./dom.mjs";

/** @import {Command} from "./api.mjs" */

const ASKS_FIRST = 428;

/** @param {string} question @returns {Promise<boolean>} */
function confirmed(question) {
  const dialog = find("#confirm", HTMLDialogElement);
  write(part("#confirm-text"), question);
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((answer) =>
    dialog.addEventListener("close", () => answer(dialog.returnValue === "yes"), { once: true }),
  );
}

/** Returns the answer, or null if it was refused or called off. @param {string} route @param {Command | {actions: Command[]}} command */
export async function send(route, command, grid = "") {
  try {
    const answer = await call(route, command, grid);
    if (answer.text) say(answer.text);
    return answer;
  } catch (error) {
    const isQuestion = error instanceof Error && error.cause === ASKS_FIRST;
    if (isQuestion && (await confirmed(error.message))) return send(route, { ...command, ask: false }, grid);
    if (isQuestion) say("Called off.");
    else say(reasonOf(error), "warning");
    return null;
  }
}
