"use strict";
const dfa = JSON.parse(document.getElementById("automaton").textContent);
const MOST_SHOWN = 2000, TRIVIA = 255;
// Once a faulty token is complete, only what follows within this many bytes makes it longer.
const SLACK = 32;
// The actions that follow the variants.
const ERROR = dfa.names.length, SKIP = ERROR + 2, FIRST_EFFECT = ERROR + 4;

/** @param {number[][]} intervals @param {number} symbol @returns {number} */
function classOf(intervals, symbol) {
  let low = 0, high = intervals.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (intervals[middle][0] <= symbol) low = middle; else high = middle;
  }
  return intervals[low][1];
}

/** The start and the end of each group in `text`. @param {object} groups @param {number[]} text @returns {number[]} */
function findGroups(groups, text) {
  let threads = [[]], state = 0, step = 1;
  for (let at = 0; ; at++) {
    const next = [];
    for (; groups.steps[step][0] !== 255; step++) {
      const [before, set] = groups.steps[step];
      next.push(Array.from({ length: 32 }, (_, slot) => set >>> slot & 1 ? at : threads[before][slot]));
    }
    if (next.length) threads = next;
    if (at === text.length) return threads[groups.winners[state]];
    [state, step] = groups.moves[state * groups.width + classOf(groups.intervals, text[at])];
  }
}

/** Whether Rust's `FromStr` takes a text. @param {string} type @param {string} text @returns {boolean} */
function parses(type, text) {
  const [, sign, size] = /^([iu])(8|16|32|64|128|size)$/.exec(type) ?? [];
  if (sign) {
    const bits = size === "size" ? 64 : Number(size), fit = sign === "i" ? BigInt.asIntN : BigInt.asUintN;
    return (sign === "i" ? /^[+-]?[0-9]+$/ : /^\+?[0-9]+$/).test(text) && fit(bits, BigInt(text)) === BigInt(text);
  }
  if (type === "f32" || type === "f64") return /^[+-]?(inf|infinity|nan|([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]+)?)$/i.test(text);
  return type === "bool" ? text === "true" || text === "false" : type !== "char" || Array.from(text).length === 1;
}

class Scanner {
  /** @param {number[]} symbols */
  constructor(symbols) {
    Object.assign(this, { symbols, classes: symbols.map(symbol => classOf(dfa.intervals, symbol)) });
    Object.assign(this, { at: 0, stack: [{ mode: 0, kept: [] }], last: 0, begun: false, brackets: 0, levels: [0] });
    Object.assign(this, { tokens: [], remarks: new Set() });
    this.behind = dfa.behind.map(look => {
      const states = [dfa.starts[look]];
      this.classes.forEach((_, at) => states.push(this.move(states[at], at)));
      return states;
    });
  }

  /** @param {number} state @param {number} at @returns {number} */
  move(state, at) {
    return dfa.table[state * dfa.width + this.classes[at]];
  }

  /** @param {number[]} text @param {number} at @returns {boolean} */
  has(text, at) {
    return text.every((symbol, index) => this.symbols[at + index] === symbol);
  }

  /** @param {number[]} text @returns {string} */
  spell(text) {
    return text.map(s => dfa.text || s < 128 ? String.fromCodePoint(s) : "\\x" + s.toString(16).toUpperCase()).join("");
  }

  /** The state in which a token starts at an offset. @param {number} entry @param {number} at @returns {number} */
  start(entry, at) {
    const row = this.behind.reduce((row, states) => 2 * row + (dfa.labels[states[at]] ? 1 : 0), entry);
    return dfa.starts[row * 3 + (at === 0 ? 2 : this.symbols[at - 1] === 10 ? 1 : 0)];
  }

  /** The action of a match that ends in a state, if any. @param {number} state @param {number} end @returns {?number} */
  accepted(state, end) {
    let verdict = dfa.verdicts[dfa.labels[state]];
    while (verdict && "look" in verdict) {
      let ahead = dfa.starts[verdict.look];
      for (let at = end; at < this.symbols.length && ahead; at++) ahead = this.move(ahead, at);
      verdict = dfa.verdicts[dfa.labels[ahead] ? verdict.yes : verdict.no];
    }
    return verdict ? verdict.action : null;
  }

  /** The action and the end of each match from an entry, the longest last. @param {number} entry @returns {number[][]} */
  matches(entry) {
    const found = [];
    for (let state = this.start(entry, this.at), end = this.at; end < this.symbols.length && state; ) {
      state = this.move(state, end++);
      const action = this.accepted(state, end);
      if (action !== null) found.push([action, end]);
    }
    return found;
  }

  /** @param {number} from @param {number} to @returns {number} */
  bytesBetween(from, to) {
    return dfa.text ? new TextEncoder().encode(this.spell(this.symbols.slice(from, to))).length : to - from;
  }

  /** With `recover`: the end of the error where no rule matches. @returns {number} */
  recover() {
    const { mode } = this.stack.at(-1), length = this.symbols.length;
    let state = this.move(this.start(mode * dfa.entries + this.last, this.at), this.at), at = this.at + 1;
    if (!state) {
      const afterError = mode * dfa.entries + (dfa.modes[mode].sameAs ? dfa.entries / 2 : 0);
      while (at < length && !this.move(this.start(afterError, at), at)) at++;
      return at;
    }
    for (let pieceStart = this.at, hasDropped = false, completeAt = null; ; ) {
      if (hasDropped && this.accepted(state, at) !== null) completeAt = at;
      const round = dfa.rounds[state], next = at < length ? this.move(state, at) : 0;
      if (!round || round === state) pieceStart = at;
      if (next && (completeAt === null || this.bytesBetween(completeAt, at) < SLACK)) {
        [state, at] = [next, at + 1];
        continue;
      }
      if (!round || completeAt !== null || at === length || [10, 13].includes(this.symbols[at])) return completeAt ?? at;
      const hasItsOwnMeaning = at - pieceStart > 1 && ![0, round].includes(this.move(round, at));
      [state, at, hasDropped] = [round, hasItsOwnMeaning ? at : at + 1, true];
    }
  }

  /** @returns {number[]} */
  longest() {
    const { mode, kept } = this.stack.at(-1), entry = mode * dfa.entries + this.last;
    const best = this.matches(entry).at(-1) ?? [ERROR, this.at + 1], end = this.at + kept.length;
    const isSame = dfa.modes[mode].sameAs && end >= best[1] && this.has(kept, this.at);
    return isSame && this.matches(entry + dfa.entries / 2).find(match => match[1] === end) || best;
  }

  /** Yields a variant or the error, up to `end`. @param {number} variant @param {number} end @returns {void} */
  emit(variant, end) {
    this.tokens.push([dfa.names[variant] ?? null, this.spell(this.symbols.slice(this.at, end))]);
    if (dfa.classes[variant] !== TRIVIA) this.last = dfa.classes[variant] ?? 0;
    this.at = end;
  }

  /** Whether `otherwise` has acted. @returns {boolean} */
  fallBack() {
    const change = dfa.modes[this.stack.at(-1).mode].otherwise;
    if (!change || change.pop && this.stack.length === 1) return false;
    if (change.pop) this.stack.pop(); else this.stack.at(-1).mode = change.goto;
    return true;
  }

  /** Whether anything had to come before the first token of a line. @returns {boolean} */
  indent() {
    const { indent, dedent, tab } = dfa.layout, count = this.tokens.length;
    let column = 0;
    for (let at = this.at && this.symbols.lastIndexOf(10, this.at - 1) + 1; at < this.at; at++) {
      const symbol = this.symbols[at], takesRoom = dfa.text ? at > 0 || symbol !== 0xFEFF : symbol >> 6 !== 2;
      column = symbol === 9 ? column - column % tab + tab : symbol === 12 || symbol === 13 ? 0 : column + Number(takesRoom);
    }
    if (column > this.levels.at(-1)) {
      this.levels.push(column);
      this.emit(indent, this.at);
    }
    for (; column < this.levels.at(-1); this.levels.pop()) this.emit(dedent, this.at);
    if (column > this.levels.at(-1)) this.emit(ERROR, this.at);
    this.begun = true;
    return this.tokens.length > count;
  }

  /** Where a token ends that goes on to a delimiter, or -1.
   * @param {object} effect @param {number} end @param {function(number): ?number[]} group @returns {number} */
  close({ until, nested }, end, group) {
    const [open, close] = nested ?? [null, until.flatMap(piece => Array.isArray(piece) ? piece : group(piece) ?? [])];
    for (let depth = 1; depth > 0; ) {
      const closes = this.has(close, end), opens = open && this.has(open, end) && !closes;
      if (end > this.symbols.length) return -1;
      [depth, end] = opens ? [depth + 1, end + open.length] : closes ? [depth - 1, end + close.length] : [depth, end + 1];
    }
    return end;
  }

  /** @param {object} effect @param {number} matchEnd @returns {void} */
  act(effect, matchEnd) {
    const text = this.symbols.slice(this.at, matchEnd), offsets = effect.groups && findGroups(effect.groups, text);
    const group = index => offsets[2 * index] === undefined ? null : text.slice(offsets[2 * index], offsets[2 * index + 1]);
    const end = this.close(effect, matchEnd, group), stack = [...this.stack];
    const isAllowed = effect.switches.every((change, index) => {
      if (change.pop) return stack.pop() && stack.length > 0;
      if ("goto" in change) stack.pop();
      const kept = effect.kept[index] === null ? null : group(effect.kept[index]);
      return stack.push({ mode: change.push ?? change.goto, kept: kept ?? [] }) <= dfa.depth + 1;
    });
    const isValid = effect.fields.every(([index, type]) => !group(index) || parses(type, this.spell(group(index))));
    if (end < 0 || !isAllowed || !isValid) return this.emit(ERROR, end < 0 ? this.symbols.length : end);
    if (effect.callback) this.remarks.add("Callbacks are not run here.");
    this.stack = stack;
    if (effect.error) this.emit(ERROR, end);
    else if (effect.variant === null) this.at = end; else this.emit(effect.variant, end);
  }

  /** @returns {void} */
  step() {
    let [action, end] = this.longest();
    if (action === ERROR && this.fallBack()) return;
    if (action === ERROR && dfa.rounds) end = this.recover();
    const role = dfa.layout?.roles[action] ?? "Trivia";
    if (role === "Newline") {
      if (this.brackets > 0 || !this.begun) action = SKIP; else this.begun = false;
    } else if (role !== "Trivia") {
      if (!this.begun && this.indent()) return;
      this.brackets = Math.max(0, this.brackets + (role === "Open") - (role === "Close"));
    }
    if (action >= FIRST_EFFECT) this.act(dfa.effects[action - FIRST_EFFECT], end);
    else if (action === SKIP) this.at = end;
    else this.emit(action, end);
  }

  /** @returns {void} */
  finish() {
    while (dfa.modes[this.stack.at(-1).mode].endsOtherwise && this.fallBack());
    const mode = dfa.modes[this.stack.at(-1).mode], isOpen = this.stack.length > 1 || this.stack[0].mode > 0;
    if (isOpen && mode.mustBeLeft) this.emit(ERROR, this.at);
    if (this.begun) this.emit(dfa.layout.newline, this.at);
    for (; this.levels.length > 1; this.levels.pop()) this.emit(dfa.layout.dedent, this.at);
    if (mode.eof < ERROR) this.emit(mode.eof, this.at);
    if (isOpen) this.remarks.add(`The text ends inside the mode ${mode.name}.`);
  }
}

/** @param {string} source @returns {{tokens: Array<[?string, string]>, remarks: string[]}} */
function tokenize(source) {
  const scanner = new Scanner(dfa.text ? Array.from(source, c => c.codePointAt(0)) : Array.from(new TextEncoder().encode(source)));
  while (scanner.at < scanner.symbols.length && scanner.tokens.length < MOST_SHOWN) scanner.step();
  if (scanner.at < scanner.symbols.length) scanner.remarks.add("The rest is not shown."); else scanner.finish();
  return { tokens: scanner.tokens, remarks: [...scanner.remarks] };
}

/** @returns {void} */
function show() {
  const { tokens, remarks } = tokenize(document.getElementById("input").value);
  document.getElementById("tokens").replaceChildren(...tokens.map(([name, text]) => {
    const token = document.createElement("div");
    token.className = name ? "token" : "token error";
    token.appendChild(document.createElement("b")).textContent = name ?? "error";
    token.appendChild(document.createElement("span")).textContent = text;
    return token;
  }));
  const errors = tokens.filter(([name]) => !name).length;
  document.getElementById("status").textContent = [`Tokens: ${tokens.length - errors}. Errors: ${errors}.`, ...remarks].join(" ");
}

document.getElementById("input").addEventListener("input", show);
show();
