"use strict";
const dfa = JSON.parse(document.getElementById("automaton").textContent);
// `rules`, `effects` and `comparisons` are the descriptions of lexgen-runtime, with the names that they have there.
const { rules } = dfa;
const MOST_SHOWN = 2000, TRIVIA = 255;
// Once a faulty token is complete, only what follows within this many bytes makes it longer.
const SLACK = 32;
// How far the search for the ending of a faulty token goes whatever it meets, in bytes.
const NEAR = 256;
const LINE_BREAKS = [10, 13], BOM = [0xEF, 0xBB, 0xBF];
// A skip that holds nothing else has no class.
const BLANKS = [9, 10, 12, 13, 32];
// The bracket that closes each opening one.
const CLOSING = { 40: 41, 60: 62, 91: 93, 123: 125 };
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

/** The characters of a text of the spec, or its bytes if it scans those. @param {number[]} bytes @returns {number[]} */
function symbolsOf(bytes) {
  return dfa.text ? Array.from(new TextDecoder("utf-8", { ignoreBOM: true }).decode(Uint8Array.from(bytes)), c => c.codePointAt(0)) : bytes;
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
  /** @param {number[]} source */
  constructor(source) {
    const bom = symbolsOf(BOM), hasBom = dfa.skips_bom && bom.every((symbol, at) => source[at] === symbol);
    const symbols = hasBom ? source.slice(bom.length) : source;
    Object.assign(this, { symbols, classes: symbols.map(symbol => classOf(dfa.intervals, symbol)) });
    Object.assign(this, { at: 0, stack: [{ mode: 0, kept: [], brackets: 0 }], line: [], last: dfa.first_category, begun: false, brackets: 0, levels: [[0, 0]] });
    Object.assign(this, { blocks: [], startsBlock: rules.layout?.blocks?.is_at_start, hasEnded: false, errorEnd: 0 });
    Object.assign(this, { tokens: [], tokenClasses: [], pieces: [], remarks: new Set() });
    this.behind = dfa.behind.map(look => {
      const states = [dfa.scanner.starts[look]];
      this.classes.forEach((_, at) => states.push(this.move(states[at], at)));
      return states;
    });
  }

  /** @param {number} state @param {number} at @param {object} automaton @returns {number} */
  move(state, at, automaton = dfa.scanner) {
    return automaton.table[state * dfa.width + this.classes[at]];
  }

  /** @param {number[]} text @param {number} at @returns {boolean} */
  has(text, at) {
    return text.every((symbol, index) => this.symbols[at + index] === symbol);
  }

  /** @param {number[]} text @returns {string} */
  spell(text) {
    return text.map(s => dfa.text || s < 128 ? String.fromCodePoint(s) : "\\x" + s.toString(16).toUpperCase()).join("");
  }

  /** The state in which a token starts at an offset. @param {number} entry @param {number} at @param {object} automaton
   * @returns {number} */
  start(entry, at, automaton = dfa.scanner) {
    const row = this.behind.reduce((row, states) => 2 * row + (dfa.scanner.labels[states[at]] ? 1 : 0), entry);
    return automaton.starts[row * 3 + (at === 0 ? 2 : this.symbols[at - 1] === 10 ? 1 : 0)];
  }

  /** What wins a match that ends in a state. @param {number} state @param {number} end @param {object} automaton @returns {?object} */
  winner(state, end, automaton) {
    const { verdicts, labels, starts } = automaton;
    let verdict = verdicts[labels[state]];
    while (verdict && "look" in verdict) {
      let ahead = starts[verdict.look];
      for (let at = end; at < this.symbols.length && ahead; at++) ahead = this.move(ahead, at, automaton);
      verdict = verdicts[labels[ahead] ? verdict.yes : verdict.no];
    }
    return verdict;
  }

  /** The action of a match that ends in a state, if any. @param {number} state @param {number} end @returns {?number} */
  accepted(state, end) {
    return this.winner(state, end, dfa.scanner)?.action ?? null;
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

  /** @param {number[]} text @returns {number} */
  bytes(text) {
    return dfa.text ? new TextEncoder().encode(this.spell(text)).length : text.length;
  }

  /** With `recover`: the end of the error where no rule matches. @returns {number} */
  recover() {
    const { mode } = this.stack.at(-1), length = this.symbols.length;
    let state = this.move(this.start(mode * rules.entries + this.last, this.at), this.at), at = this.at + 1;
    if (!state) {
      const endsMode = at => this.endsWithItsLine() && LINE_BREAKS.includes(this.symbols[at]);
      while (at < length && !endsMode(at) && !this.move(this.start(this.entryAfterError(), at), at)) at++;
      return at;
    }
    for (let pieceStart = this.at, hasDropped = false, completeAt = null, ending = []; ; ) {
      if (hasDropped && this.accepted(state, at) !== null) completeAt = at;
      const [round, own] = dfa.unfinished[state], next = at < length ? this.move(state, at) : 0;
      if (!ending.length) ending = symbolsOf(own);
      if (!round || round === state) pieceStart = at;
      if (next && (completeAt === null || this.bytes(this.symbols.slice(completeAt, at)) < SLACK)) {
        [state, at] = [next, at + 1];
        continue;
      }
      if (completeAt !== null || at === length || LINE_BREAKS.includes(this.symbols[at])) return completeAt ?? at;
      if (!round) return this.findEnding(ending, at) ?? at;
      const hasItsOwnMeaning = at - pieceStart > 1 && ![0, round].includes(this.move(round, at));
      [state, at, hasDropped] = [round, hasItsOwnMeaning ? at : at + 1, true];
    }
  }

  /** The offset after `ending` on the line of a token that has failed at `from`. @param {number[]} ending @param {number} from
   * @returns {?number} */
  findEnding(ending, from) {
    if (!ending.length || /^[0-9A-Za-z]*$/.test(this.spell(this.symbols.slice(this.at, from)))) return null;
    const firstByte = at => dfa.text ? new TextEncoder().encode(this.spell([this.symbols[at]]))[0] : this.symbols[at];
    for (let at = from, distance = 0; at < this.symbols.length; distance += this.bytes([this.symbols[at++]])) {
      if (this.has(ending, at)) return at + ending.length;
      if (LINE_BREAKS.includes(this.symbols[at]) || distance >= NEAR && firstByte(at) === firstByte(this.at)) break;
    }
    return null;
  }

  /** @returns {number} */
  entryAfterError() {
    const { mode } = this.stack.at(-1);
    return mode * rules.entries + (rules.modes[mode].has_same_as ? rules.entries / 2 : 0);
  }

  /** @returns {boolean} */
  isOpen() {
    return this.stack.length > 1 || this.stack[0].mode > 0;
  }

  /** Whether a line break that no rule takes ends the current mode. @returns {boolean} */
  endsWithItsLine() {
    return rules.recovers && (this.stack.length > 1 || this.isOpen() && rules.modes[0].otherwise?.[0] !== "Goto");
  }

  /** Ends the modes that cannot take the line break ahead, with one error. @returns {void} */
  endModes() {
    const isTaken = () => this.matches(this.entryAfterError()).length > 0;
    do {
      this.brackets = Math.min(this.brackets, this.stack.pop().brackets);
      if (!this.stack.length) this.stack.push({ mode: 0, kept: [], brackets: 0 });
      while (!isTaken() && this.fallBack());
    } while (!isTaken() && this.endsWithItsLine());
    this.emit(ERROR, this.at);
  }

  /** Whether the layout sees the next token, which it does not in a mode from the queue. @returns {boolean} */
  isLaidOut() {
    return rules.layout !== null && !this.stack.some(frame => frame.wasLinedUp);
  }

  /** Enters the first mode in the queue, if a match that ends at `end` ends a line. @param {number} end @returns {void} */
  enterQueued(end) {
    if (this.symbols[end - 1] === 10 && this.line.length && !this.stack.some(frame => frame.wasLinedUp)) this.stack.push(this.line.shift());
  }

  /** @returns {number[]} */
  longest() {
    const { mode, kept } = this.stack.at(-1), entry = mode * rules.entries + this.last;
    const best = this.matches(entry).at(-1) ?? [ERROR, this.at + 1], end = this.at + kept.length;
    if (rules.modes[mode].compares_groups) {
      const isLike = ([action, end]) => dfa.comparisons.some(({ action: own, groups, group, is_by_length }) => {
        const text = own === action && this.groups(groups, end)(group);
        return text && (is_by_length ? this.bytes(text) >= this.bytes(kept) : String(text) === String(kept));
      });
      return this.matches(entry + rules.entries / 2).findLast(match => match[1] >= best[1] && isLike(match)) ?? best;
    }
    const isSame = rules.modes[mode].has_same_as && end >= best[1] && this.has(kept, this.at);
    return isSame && this.matches(entry + rules.entries / 2).find(match => match[1] === end) || best;
  }

  /** Yields a variant or the error, up to `end`. @param {number} variant @param {number} end @returns {void} */
  emit(variant, end) {
    this.tokens.push([dfa.names[variant] ?? null, this.spell(this.symbols.slice(this.at, end))]);
    if (variant === ERROR) Object.assign(this, { last: 0, errorEnd: end });
    else if (rules.categories[variant] !== TRIVIA) this.last = rules.categories[variant];
    this.at = end;
  }

  /** Whether `otherwise` has acted. @returns {boolean} */
  fallBack() {
    const [change, target] = rules.modes[this.stack.at(-1).mode].otherwise ?? [];
    if (!change || change === "Pop" && this.stack.length === 1) return false;
    if (change === "Pop") this.stack.pop(); else this.stack.at(-1).mode = target;
    return true;
  }

  /** The column of the next token. @param {number} tab @returns {number} */
  column(tab = rules.layout.tab) {
    let column = 0;
    for (let at = this.at && this.symbols.lastIndexOf(10, this.at - 1) + 1; at < this.at; at++) {
      const symbol = this.symbols[at], takesRoom = dfa.text ? at > 0 || symbol !== 0xFEFF : symbol >> 6 !== 2;
      column = symbol === 9 ? column - column % tab + tab : symbol === 12 || symbol === 13 ? 0 : column + Number(takesRoom);
    }
    return column;
  }

  /** Whether anything had to come before the first token of a line. @returns {boolean} */
  indent() {
    const { indent, dedent, has_consistent_tabs } = rules.layout, count = this.tokens.length, column = this.column();
    const narrow = this.column(1), isDeeper = column > this.levels.at(-1)[0];
    for (; column < this.levels.at(-1)[0]; this.levels.pop()) this.emit(dedent, this.at);
    const [level, narrowLevel] = this.levels.at(-1);
    if (isDeeper) {
      this.levels.push([column, narrow]);
      this.emit(indent, this.at);
    }
    const dependsOnTabs = has_consistent_tabs && Math.sign(column - level) !== Math.sign(narrow - narrowLevel);
    if (!isDeeper && column > level || dependsOnTabs) this.emit(ERROR, this.at);
    this.begun = true;
    return this.tokens.length > count;
  }

  /** With `blocks`: whether anything had to come before a token. @param {number} action @param {string} role @returns {boolean} */
  arrange(action, role) {
    const { indent, dedent, blocks: { next, after, end_before } } = rules.layout, count = this.tokens.length, column = this.column();
    const end = () => { this.blocks.pop(); this.emit(dedent, this.at); this.hasEnded = true; };
    if (this.startsBlock) {
      const isDeeper = !this.blocks.length || column > this.blocks.at(-1).column;
      this.blocks.push({ column, brackets: this.brackets });
      this.emit(indent, this.at);
      if (isDeeper) this.begun = true; else end();
      this.startsBlock = false;
      return true;
    }
    if (!this.begun) {
      this.begun = true;
      while (this.blocks.at(-1)?.column > column) end();
      if (this.blocks.at(-1)?.column === column) return this.emit(next, this.at) ?? true;
    }
    if (end_before.includes(action) && !this.hasEnded && this.blocks.length) end();
    while (role === "Close" && this.brackets > 0 && this.blocks.at(-1)?.brackets >= this.brackets) end();
    if (this.tokens.length > count) return true;
    Object.assign(this, { startsBlock: after.includes(action), hasEnded: false, hasToken: true });
    return false;
  }

  /** Where a token ends that goes on to a delimiter, or -1.
   * @param {object} closer @param {number} at @param {function(number): ?number[]} group @returns {number} */
  close({ delimiters, stops_before }, at, group) {
    const spell = ([sort, part]) => sort === "Text" ? symbolsOf(part) : (group(part) ?? []).map(symbol => sort === "Closing" && CLOSING[symbol] || symbol);
    const [escape, open, ...ends] = delimiters.map(pieces => pieces.flatMap(spell));
    for (let depth = 1; at < this.symbols.length; ) {
      const isHere = text => text.length > 0 && this.has(text, at), end = ends.find(isHere);
      if (end && --depth === 0) return stops_before ? at : at + end.length;
      const opens = !end && !isHere(escape) && isHere(open);
      depth += Number(opens);
      at += end ? end.length : opens ? open.length : isHere(escape) ? escape.length + 1 : 1;
    }
    return stops_before ? this.symbols.length : -1;
  }

  /** The groups of a match. @param {?object} groups @param {number} end @returns {function(number): ?number[]} */
  groups(groups, end) {
    const text = this.symbols.slice(this.at, end), offsets = groups && findGroups(groups, text);
    return index => offsets[2 * index] === undefined ? null : text.slice(offsets[2 * index], offsets[2 * index + 1]);
  }

  /** @param {object} effect @param {object} yields @param {number} matchEnd @returns {void} */
  act(effect, yields, matchEnd) {
    const group = this.groups(effect.groups, matchEnd), end = effect.closer ? this.close(effect.closer, matchEnd, group) : matchEnd;
    const stack = [...this.stack], line = [...this.line], isSeen = this.isLaidOut();
    let { brackets } = this;
    const isAllowed = effect.switches.every(([change, mode], index) => {
      if (change === "Pop" || change === "PopOrStay") return stack.length > 1 ? stack.pop() : change === "PopOrStay";
      if (change === "PopTo") {
        while (stack.length > 1 && stack.at(-1).mode !== mode) {
          const left = stack.pop();
          if (effect.ends_brackets) brackets = Math.min(brackets, left.brackets);
        }
        return true;
      }
      const [keep, number] = effect.kept[index], kept = (keep === "Inherited" ? stack.at(-1).kept : keep === "Group" ? group(number) : null) ?? [];
      if (change === "Queue") return line.push({ mode, kept, wasLinedUp: true, brackets: Infinity }) <= effect.most_depth;
      const outside = brackets - Number(isSeen && effect.opens_bracket);
      const wasOpen = stack.length > 1 || stack[0].mode > 0, left = change === "Goto" ? stack.pop() : null;
      return stack.push({ mode, kept, wasLinedUp: left?.wasLinedUp, brackets: left && wasOpen ? left.brackets : outside }) <= effect.most_depth + 1;
    });
    const isValid = yields.fields.every(([index, type]) => !group(index) || parses(type, this.spell(group(index))));
    if (end < 0 || !isAllowed || !isValid) return this.emit(ERROR, end < 0 ? this.symbols.length : end);
    if (yields.has_callback) this.remarks.add("Callbacks are not run here.");
    if (yields.has_value) this.remarks.add("Values are not made here, so a token that has none is not shown as an error.");
    Object.assign(this, { stack, line, brackets });
    const endsLine = this.symbols[end - 1] === 10;
    const breaksLine = endsLine || effect.line_break[0] === "Anywhere" && this.symbols.slice(this.at, end).includes(10);
    if (isSeen && breaksLine && (effect.line_rule[0] === "All" || effect.line_rule[0] === "OutsideBrackets" && !this.brackets)) this.begun = false;
    this.enterQueued(end);
    if (yields.is_error) this.emit(ERROR, end);
    else if (yields.variant === null) this.at = end; else this.emit(yields.variant, end);
  }

  /** The class of the match up to `end`, if it has one. @param {number} action @param {number} end @returns {?string} */
  classOfMatch(action, end) {
    const { painter } = dfa, { mode } = this.stack.at(-1), entry = mode * rules.entries + this.last;
    for (const first of rules.modes[mode].has_same_as ? [entry, entry + rules.entries / 2] : [entry]) {
      let state = this.start(first, this.at, painter);
      for (let at = this.at; at < end; at++) state = this.move(state, at, painter);
      const winner = this.winner(state, end, painter);
      if (winner?.action !== action) continue;
      const isBlank = this.symbols.slice(this.at, end).every(symbol => BLANKS.includes(symbol));
      return winner.is_unseen && isBlank ? null : winner.class;
    }
    return null;
  }

  /** @returns {void} */
  step() {
    let [action, end] = this.longest();
    if (action === ERROR && this.fallBack()) return;
    if (action === ERROR && this.endsWithItsLine() && LINE_BREAKS.includes(this.symbols[this.at])) return this.endModes();
    if (action === ERROR && rules.recovers) end = this.recover();
    const role = this.isLaidOut() ? rules.layout.roles[action][0] : "Trivia";
    if (role === "Newline") {
      if (this.brackets > 0 || !this.begun) action = SKIP; else this.begun = false;
    } else if (role !== "Trivia") {
      if (rules.layout.blocks ? this.arrange(action, role) : !this.begun && this.indent()) return;
      this.brackets = Math.max(0, this.brackets + (role === "Open") - (role === "Close"));
    }
    const from = this.at, count = this.tokens.length, className = this.classOfMatch(action, end);
    if (action >= FIRST_EFFECT) this.act(dfa.effects[action - FIRST_EFFECT], dfa.yields[action - FIRST_EFFECT], end);
    else if (action === SKIP) this.enterQueued(this.at = end);
    else this.emit(action, end);
    const isToken = this.tokens.length > count, isError = isToken && !this.tokens[count][0];
    if (isToken) this.tokenClasses[count] = className;
    this.pieces.push([isError ? "error" : className, this.spell(this.symbols.slice(from, this.at))]);
  }

  /** @returns {void} */
  finish() {
    while (rules.modes[this.stack.at(-1).mode].ends_otherwise && this.fallBack());
    const mode = rules.modes[this.stack.at(-1).mode], isOpen = this.isOpen();
    if (isOpen && mode.must_be_left) this.emit(ERROR, this.at);
    if (this.brackets > 0 && rules.layout.reports_brackets && this.errorEnd !== this.at) this.emit(ERROR, this.at);
    if (this.begun && rules.layout.newline !== null) this.emit(rules.layout.newline, this.at);
    if (this.startsBlock && this.hasToken) this.blocks.push(this.emit(rules.layout.indent, this.at));
    this.blocks.forEach(() => this.emit(rules.layout.dedent, this.at));
    for (; this.levels.length > 1; this.levels.pop()) this.emit(rules.layout.dedent, this.at);
    const eof = rules.eofs[this.stack.at(-1).mode * rules.entries + this.last];
    if (eof < ERROR) this.emit(eof, this.at);
    if (isOpen) this.remarks.add(`The text ends inside the mode ${dfa.mode_names[this.stack.at(-1).mode]}.`);
  }
}

/** @param {string} source @returns {{tokens: Array<[?string, string]>, tokenClasses: Array<?string>,
 *   pieces: Array<[?string, string]>, remarks: string[]}} */
function tokenize(source) {
  const scanner = new Scanner(dfa.text ? Array.from(source, c => c.codePointAt(0)) : Array.from(new TextEncoder().encode(source)));
  while (scanner.at < scanner.symbols.length && scanner.tokens.length < MOST_SHOWN && scanner.pieces.length < 10 * MOST_SHOWN) scanner.step();
  if (scanner.at < scanner.symbols.length) scanner.remarks.add("The rest is not shown."); else scanner.finish();
  return { tokens: scanner.tokens, tokenClasses: scanner.tokenClasses, pieces: scanner.pieces, remarks: [...scanner.remarks] };
}

/** @param {?string} className @param {string} text @returns {HTMLElement} */
function coloured(className, text) {
  return Object.assign(document.createElement("span"), { className: className ?? "", textContent: text });
}

/** @returns {void} */
function show() {
  const { tokens, tokenClasses, pieces, remarks } = tokenize(document.getElementById("input").value);
  document.getElementById("coloured").replaceChildren(...pieces.map(([className, text]) => coloured(className, text)));
  document.getElementById("tokens").replaceChildren(...tokens.map(([name, text], index) => {
    const token = document.createElement("div");
    token.className = name ? "token" : "token error";
    token.appendChild(document.createElement("b")).textContent = name ?? "error";
    token.appendChild(coloured(tokenClasses[index], text));
    return token;
  }));
  const errors = tokens.filter(([name]) => !name).length;
  document.getElementById("status").textContent = [`Tokens: ${tokens.length - errors}. Errors: ${errors}.`, ...remarks].join(" ");
}

document.getElementById("input").addEventListener("input", show);
show();
