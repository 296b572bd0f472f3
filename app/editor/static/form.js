// The form: a section for each table of the design, and a row for each key.

import { arrange, byId, sentence, tag } from "./common.js";

const TYPING_PAUSE = 250; // ms
const LAST_TABLES = ["rating", "load_cases", "oil", "fatigue", "bearings", "notches", "readings", "printer", "cost", "drawing"];

const isTable = (value) => typeof value === "object" && !Array.isArray(value);
const asTable = (value) => (isTable(value) ? value : undefined);
const asList = (value) => (Array.isArray(value) ? value : []);
const singular = (label) => label.replace(/(ch)es$|s$/, "$1");
const shortened = (text) => text.replace(/^"(\w+)"$/, "$1").replace(/-?\d+\.\d{4,}/g, (long) => +(+long).toPrecision(5));

export class Form {
  // `change` takes new texts by dotted key, and the key that is being typed in, if any.
  constructor(change) {
    this.change = change;
    this.clear();
    byId("find").addEventListener("input", () => this.show());
  }

  clear() {
    clearTimeout(this.timer);
    byId("help").textContent = "A value that you give is held and rated. One in grey was sized, or is the default.";
    Object.assign(this, { fields: [], given: {}, sized: {}, error: undefined, typed: undefined });
    Object.assign(this, { rows: new Map(), sections: new Map(), opened: new Set(), used: new Set() });
  }

  // Sends what was typed without waiting for a pause.
  flush() {
    clearTimeout(this.timer);
    const { typed } = this;
    this.typed = undefined;
    if (typed) this.set(typed, typed.control.value.trim(), typed.key);
  }

  set({ key }, text, typing) {
    this.used.add(key);
    this.change({ [key]: text || null }, typing);
  }

  // Shows new `fields`, `given` or `sized` values, or an `error`. Returns whether that stands at a field.
  show(news = {}, overwrite = false) {
    Object.assign(this, news);
    const sections = this.listSections();
    const rows = sections.flatMap((section) => section.rows);
    const wrong = this.error?.key ?? "";
    const faulty = rows.find((row) => row.key === wrong) ?? rows.find((row) => row.given && wrong.endsWith(row.given));
    const sought = byId("find").value.toLowerCase().replaceAll("_", " ").split(/\s+/).filter(Boolean);
    const elements = sections.flatMap((section) => {
      const matches = ({ key, label, field }) => {
        const words = `${section.title} ${label} ${key} ${field.help}`.toLowerCase().replaceAll("_", " ");
        return sought.every((word) => words.includes(word));
      };
      const stands = (row) => row.first || row === faulty || this.used.has(row.key);
      const open = this.opened.has(section.key);
      const shown = section.rows.filter(sought.length ? (row) => row === faulty || matches(row) : (row) => open || stands(row));
      if (sought.length && !shown.length) return [];
      const more = sought.length ? 0 : section.rows.filter((row) => !stands(row)).length;
      return [this.section(section, shown.map((row) => this.row(row, row === faulty, overwrite)), more)];
    });
    arrange(byId("form"), elements.length ? elements : [tag("p.none", {}, sought.length ? "No key matches." : "")]);
    return Boolean(faulty);
  }

  listSections() {
    const { fields, given, sized } = this;
    const headed = fields.filter((field) => field.fields && !field.named);
    const own = fields.filter((field) => !headed.includes(field));
    if (!fields.length) return [];
    const sections = [{ key: "", title: "Design", rows: [...rowsOf(own, given, sized, { prefix: "" })] }];
    for (const field of headed) {
      const [name, title] = [field.name, field.label];
      if (!field.listed || typeof given[name] === "string") {
        sections.push({ key: name, title, rows: [...rowsOf([field], given, sized, { prefix: "", heads: true })] });
        continue;
      }
      const [mine, found] = [asList(given[name]), asList(sized[name])];
      const count = Math.max(mine.length, found.length);
      const add = { label: `Add a ${singular(title).toLowerCase()}`, changes: { [`${name}.${count + 1}`]: "{}" } };
      for (let number = 1; number <= count; number++) {
        const key = `${name}.${number}`;
        const within = { prefix: `${key}.`, sparse: Boolean(found[number - 1]) };
        const rows = [...rowsOf(field.fields, mine[number - 1] ?? {}, found[number - 1], within)];
        const remove = number <= mine.length && { label: "Remove", changes: { [key]: null } };
        sections.push({ key, title: `${singular(title)} ${number}`, rows, actions: [remove, number === count && add] });
      }
      if (!count) sections.push({ key: name, title, rows: [], actions: [add] });
    }
    const rank = ({ key }) => (key === "duty" ? -2 : LAST_TABLES.indexOf(key.split(".")[0]));
    return sections.sort((a, b) => rank(a) - rank(b));
  }

  section({ key, title, actions = [] }, rows, more) {
    if (!this.sections.has(key)) {
      const toggle = tag("button.more", {
        click: () => {
          if (!this.opened.delete(key)) this.opened.add(key);
          this.show();
        },
      });
      const parts = { toggle, body: tag("div"), foot: tag("div.foot"), buttons: new Map() };
      const element = tag("section", { "aria-label": title }, tag("div.titled", {}, tag("h2", {}, title), toggle), parts.body, parts.foot);
      this.sections.set(key, { element, ...parts });
    }
    const { element, toggle, body, foot, buttons } = this.sections.get(key);
    const open = this.opened.has(key);
    Object.assign(toggle, { hidden: !more, textContent: open ? "Fewer" : `${more} more` });
    toggle.setAttribute("aria-expanded", open);
    arrange(body, rows);
    const button = ({ label, changes }) => {
      if (!buttons.has(label)) buttons.set(label, tag("button.more", {}, label));
      return Object.assign(buttons.get(label), { onclick: () => this.change(changes) });
    };
    arrange(foot, actions.filter(Boolean).map(button));
    return element;
  }

  row(facts, faulty, overwrite) {
    const { key, field, given = "", sized } = facts;
    if (!this.rows.has(key)) this.rows.set(key, this.newRow(facts));
    const row = Object.assign(this.rows.get(key), facts);
    const { control, action, error, element } = row;
    const holdable = sized !== undefined && sized !== field.default && !key.startsWith("duty.") && key !== "name";
    const empty = shortened(sized ?? field.default ?? (field.required ? "needed" : ""));
    if (field.closed) {
      control.options[0].text = empty;
      if (given && ![...control.options].some((option) => option.value === given)) control.add(new Option(given));
    } else control.placeholder = empty;
    const inHand = this.typed === row || (document.activeElement === control && !field.closed && !overwrite);
    if (!inHand) control.value = given;
    element.dataset.state = given ? "held" : holdable ? "sized" : "default";
    element.classList.toggle("own-unit", /[^\d\s.,e+−[\]/-]/.test(given));
    action.textContent = given ? "×" : "Hold";
    action.hidden = !given && !holdable;
    action.title = given ? "Leave out, to be sized or to take its default" : "Hold the sized value";
    action.setAttribute("aria-label", `${given ? "Leave out" : "Hold"} ${key}`);
    row.next = given ? "" : sized;
    control.setAttribute("aria-invalid", faulty);
    Object.assign(error, { hidden: !faulty, textContent: faulty ? sentence(this.error.text) : "" });
    return element;
  }

  newRow({ key, label, field }) {
    const row = {};
    const shared = { id: `key-${key}`, "aria-describedby": `error-${key} help`, focus: () => explain(key, field) };
    const options = field.choices.map((choice) => new Option(choice));
    const typing = () => {
      if (this.typed !== row) this.flush();
      clearTimeout(this.timer);
      Object.assign(this, { typed: row, timer: setTimeout(() => this.flush(), TYPING_PAUSE) });
    };
    const typed = { input: typing, change: () => this.flush(), autocomplete: "off", spellcheck: "false" };
    row.control = field.closed
      ? tag("select", { ...shared, change: () => this.set(row, row.control.value) }, new Option("", ""), ...options)
      : tag("input", { ...shared, ...typed, list: options.length ? `list-${key}` : undefined });
    row.action = tag("button", {
      click: () => {
        this.flush();
        row.control.value = row.next;
        this.set(row, row.next);
      },
    });
    row.error = tag("p.error", { id: `error-${key}`, role: "alert" });
    const list = !field.closed && options.length ? tag("datalist", { id: `list-${key}` }, ...options) : undefined;
    const entry = tag("span.entry", {}, row.control, field.unit && tag("i", {}, field.unit), list);
    const title = tag("label", { for: shared.id, title: field.help }, label);
    row.element = tag("div.row", {}, title, entry, row.action, row.error);
    return row;
  }
}

// The rows of some fields, and of the tables among them. `given` is undefined if their table is not given.
function* rowsOf(fields, given, sized, within) {
  const { prefix, heads, sparse, words = "" } = within;
  for (const field of fields) {
    const [key, own, found] = [prefix + field.name, given?.[field.name], sized?.[field.name]];
    const label = words ? `${words} ${field.label.toLowerCase()}` : field.label;
    const texts = { given: typeof own === "string" ? own : undefined, sized: typeof found === "string" ? found : undefined };
    if (Array.isArray(own)) texts.given = inline(own);
    // Of the keys that matter, a `sparse` table leads only with those that sizing used.
    const matters = field.first && (!sparse || found !== undefined);
    const first = texts.given !== undefined || (field.required && Boolean(given)) || matters;
    const isSwitch = field.fields && !field.named && !field.listed;
    if (isSwitch && field.choices.length) {
      const bare = isTable(own) && !Object.keys(own).length;
      const text = isTable(own) ? "true" : texts.given;
      const shown = { given: text, first: bare || texts.given !== undefined };
      yield { key, label: heads ? `Has ${label.toLowerCase()}` : label, field, ...texts, ...shown };
    } else if (!isSwitch && !(field.named && isTable(own))) yield { key, label, field, first, ...texts };
    if (field.fields && !field.listed && (isSwitch || isTable(own))) {
      const inner = { prefix: `${key}.`, words: heads ? "" : label };
      inner.sparse = !heads || (sized.kind && field.name !== "duty" && field.name !== "cost");
      yield* rowsOf(field.fields, asTable(own) ?? (field.required ? {} : undefined), asTable(found), inner);
    }
  }
}

// A short list of tables within a table, as TOML has it on one line.
function inline(value) {
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (isTable(value)) return `{ ${Object.entries(value).map(([key, item]) => `${key} = ${inline(item)}`).join(", ")} }`;
  return /^(["[].*|true|false|[-+\d.e]+)$/.test(value) ? value : JSON.stringify(value);
}

function explain(key, { help, takes, unit, converts, closed }) {
  const range = takes && !closed && !["text", "number"].includes(takes) ? ` Takes: ${takes}.` : "";
  const units = converts ? ` In ${unit}, or type a unit after the number.` : "";
  byId("help").replaceChildren(tag("code", {}, key), ` ${help}${range}${units}`.replaceAll("`", ""));
}
