// The editor. Its whole state is the design's text: each change makes a new text, and all else follows that.

import { Candidates } from "./candidates.js";
import { Job, ask, byId, errorText, tag } from "./common.js";
import { DesignFile, notice } from "./file.js";
import { makeFiles } from "./files.js";
import { Form } from "./form.js";
import { clearPicture, pausePicture, showPicture } from "./picture.js";
import { clearResult, endTrying, showRemedy, showResult, showVerdict } from "./results.js";
import { showStart } from "./start.js";

const SLOW_SEARCH = 0.7; // s, beyond which a draft is shown first

const [sizing, drafting] = [new Job("size"), new Job("draft")];
const fieldsOf = new Map(); // by kind
let texts = [""]; // every text so far, for undoing
let at = 0;
let typingIn; // Changes in one field, one after another, are undone together.
let kind;
let holds; // the last search's choice, if searches are slow
let queue = Promise.resolve();
let waiting = 0;

const now = () => texts[at];
const form = new Form((changes, typing) => inTurn(() => edit(now(), changes, typing)));
const candidates = new Candidates(take);
const file = new DesignFile({ now, take, idle: () => !waiting && !form.typed });

// Each step starts from the text that the one before it left.
function inTurn(step) {
  waiting++;
  queue = queue.then(step).catch(reportError).finally(() => waiting--);
  return queue;
}

function afterTyping(step) {
  form.flush();
  return inTurn(step);
}

function take(text) {
  return afterTyping(() => edit(text));
}

async function edit(text, changes = {}, typing = undefined) {
  const answer = await ask("edit", { text, changes, sized: form.sized });
  if (answer.error) return showError(answer.error);
  if (answer.text !== now()) {
    const merged = typing && typing === typingIn && at > 0;
    texts = [...texts.slice(0, merged ? at : ++at), answer.text];
  }
  typingIn = typing;
  return follow(answer, !typing);
}

function step(by) {
  afterTyping(async () => {
    if (texts[at + by] === undefined) return;
    at += by;
    typingIn = undefined;
    await follow(await ask("edit", { text: now() }), true);
  });
}

// Brings the form up to the text, and starts the work that follows from it.
async function follow(values, overwrite) {
  if (values.kind && values.kind !== kind) {
    if (!fieldsOf.has(values.kind)) fieldsOf.set(values.kind, await ask(`fields/${values.kind}`));
    [kind, holds] = [values.kind, undefined];
    form.clear();
    form.show({ fields: fieldsOf.get(kind) });
    clearPicture();
  }
  if (values.given) form.show({ given: values.given }, overwrite);
  else if (byId("text").hidden) showAsText(true);
  if ((overwrite || typingIn !== "text") && byId("text").value !== now()) byId("text").value = now();
  byId("undo").disabled = at === 0;
  byId("redo").disabled = at === texts.length - 1;
  file.showState();
  size(now(), file.name);
}

// Stops the work on the text as it was, and fades what that showed.
function outdate() {
  sizing.stop();
  drafting.stop();
  pausePicture();
  byId("editor").setAttribute("aria-busy", true);
  byId("outputs").classList.add("stale");
  showVerdict("busy", "Sizing…");
}

async function size(text, name) {
  const listed = candidates.follow(text);
  const shown = (result, state, words, detail) => {
    showResult(result);
    showVerdict(state, words, detail);
    showError(undefined, result.sized);
    byId("outputs").classList.remove("stale");
  };
  outdate();
  if (holds && !listed) {
    const detail = "These are the last gears, rated for your change. They pass.";
    drafting.start({ text, name, holds }, { draft: (result) => shown(result, "busy", "Searching for better…", detail) });
  }
  let answered = false;
  const answer = () => {
    answered = true;
    drafting.stop();
    byId("editor").setAttribute("aria-busy", false);
  };
  const ended = await sizing.start({ text, name }, {
    result: (result) => {
      answer();
      shown(result, result.ok ? "pass" : "fail", result.verdict, "The solids are checked when you make the files.");
      if (result.ok && Object.keys(result.holds).length && (holds || result.seconds > SLOW_SEARCH)) {
        ({ holds } = result);
      }
      showPicture(result.resolved, name);
    },
    remedy: (remedy) => showRemedy(remedy, take),
    tried: endTrying,
    candidate: (candidate) => listed || candidates.add(candidate),
    choices: (choices) => listed || candidates.fetch({ text, name, choices }),
    error: (error) => {
      if (answered) return notice(errorText(error));
      answer();
      byId("outputs").classList.add("stale");
      showError(error);
      return showVerdict("fail", "Not sized", errorText(error));
    },
  });
  if (ended) endTrying();
}

// An error stands at its field, or else above the form.
function showError(error, sized = form.sized) {
  const placed = form.show({ error, sized }) && byId("text").hidden;
  const canGo = error?.text.startsWith("unknown key");
  const remove = canGo && tag("button", { click: () => form.change({ [error.key]: null }) }, "Remove it");
  byId("error").hidden = !error || placed;
  byId("error").replaceChildren(...(error ? [`${errorText(error)} `, remove].filter(Boolean) : []));
}

function showAsText(wanted) {
  byId("as-text").setAttribute("aria-pressed", wanted);
  byId("text").hidden = !wanted;
  byId("form").hidden = byId("find").disabled = wanted;
  showError(form.error);
}

// Opens a file by `name`, an `example`, or a design for some `answers`. Gives any error in the answers.
async function open(source, asked = false) {
  if (file.unsaved && !asked) {
    return notice(`${file.name} has unsaved changes.`, { "Discard them": () => open(source, true), "Keep them": () => showScreen("editor") });
  }
  const found = await ask(source.name ? "read" : "new", source);
  if (found.error && source.answers) return found.error;
  if (found.error || found.text === null) {
    showScreen("start");
    return notice(found.error ? errorText(found.error) : `There is no ${source.name}.`);
  }
  notice();
  return inTurn(async () => {
    [texts, at, kind, typingIn] = [[found.text], 0];
    file.become(source.name ?? found.name, source.name ? found : { text: null, version: null }, source.name ? null : found.text);
    byId("find").value = "";
    form.clear();
    form.show();
    clearResult();
    clearPicture();
    outdate();
    showAsText(false);
    showScreen("editor");
    await follow(await ask("edit", { text: now() }), true);
  });
}

function showScreen(screen) {
  document.body.dataset.screen = screen;
  byId("back").hidden = screen !== "start" || !file.name;
  scrollTo(0, 0);
}

const on = (id, type, handle) => byId(id).addEventListener(type, handle);
const save = () => afterTyping(() => file.save());
on("undo", "click", () => step(-1));
on("redo", "click", () => step(1));
on("save", "click", save);
on("make", "click", () => afterTyping(() => makeFiles(now(), file.name)));
on("as-text", "click", () => showAsText(byId("text").hidden));
on("back", "click", () => showScreen("editor"));
on("home", "click", () => showStart(open).then(() => showScreen("start")));
on("text", "input", ({ target }) => {
  const { value } = target;
  inTurn(() => value === target.value && edit(value, {}, "text")); // unless more has been typed since
});
on("inputs", "focusout", () => inTurn(() => (typingIn = undefined)));
on("panes", "click", ({ target }) => {
  if (!target.dataset.pane) return;
  document.body.dataset.pane = target.dataset.pane;
  for (const button of byId("panes").querySelectorAll("button")) button.setAttribute("aria-pressed", button === target);
});
addEventListener("keydown", (event) => {
  const act = { s: save, z: () => step(event.shiftKey ? 1 : -1), y: () => step(1) }[event.key?.toLowerCase()];
  const ownUndo = ["name", "find"].includes(event.target.id) && act !== save;
  if (!act || !(event.ctrlKey || event.metaKey) || document.body.dataset.screen !== "editor" || ownUndo) return;
  event.preventDefault();
  if (event.target.id === "name") event.target.blur();
  act();
});

const opening = await showStart(open);
if (location.hash) open({ name: decodeURIComponent(location.hash.slice(1)) });
else if (opening?.name || opening?.example) open(opening);
else showScreen("start");
