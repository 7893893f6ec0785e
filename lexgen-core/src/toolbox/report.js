"use strict";
const dfa = JSON.parse(document.getElementById("automaton").textContent);
const MOST_SHOWN = 2000;

/** @param {number} symbol @returns {number} */
function classOf(symbol) {
  let low = 0, high = dfa.intervals.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (dfa.intervals[middle][0] <= symbol) low = middle; else high = middle;
  }
  return dfa.intervals[low][1];
}

/** The winner in `state` at `at`, after any lookahead.
 * @param {number} state @param {number[]} classes @param {number} at @returns {?object} */
function winner(state, classes, at) {
  let verdict = dfa.verdicts[dfa.labels[state]];
  while (verdict && "look" in verdict) {
    let ahead = dfa.starts[verdict.look];
    for (let i = at; i < classes.length && ahead; i++) ahead = dfa.table[ahead * dfa.width + classes[i]];
    verdict = dfa.verdicts[dfa.labels[ahead] ? verdict.yes : verdict.no];
  }
  return verdict;
}

/** @param {string} source @returns {{tokens: Array<[?string, string]>, remarks: string[]}} */
function tokenize(source) {
  const symbols = dfa.text ? Array.from(source, c => c.codePointAt(0)) : Array.from(new TextEncoder().encode(source));
  const spell = s => dfa.text || s < 128 ? String.fromCodePoint(s) : "\\x" + s.toString(16).toUpperCase();
  const classes = symbols.map(classOf), tokens = [], stack = [], remarks = new Set();
  let mode = 0, start = 0;
  while (start < symbols.length && tokens.length < MOST_SHOWN) {
    let state = dfa.starts[mode * 3 + (start === 0 ? 2 : symbols[start - 1] === 10 ? 1 : 0)];
    let action = null, end = start + 1;
    for (let at = start; at < symbols.length && state; ) {
      state = dfa.table[state * dfa.width + classes[at++]];
      const found = winner(state, classes, at);
      if (found) [action, end] = [found, at];
    }
    if (action && action.pop && !stack.length) action = null;
    if (action) {
      if ("push" in action) stack.push(mode);
      mode = action.pop ? stack.pop() : action.push ?? action.goto ?? mode;
      if (action.callback) remarks.add("Callbacks are not run here.");
    }
    if (!action || action.name) tokens.push([action && action.name, symbols.slice(start, end).map(spell).join("")]);
    start = end;
  }
  if (start < symbols.length) remarks.add("The rest is not shown.");
  else if (mode || stack.length) remarks.add(`The text ends inside the mode ${dfa.modes[mode]}.`);
  if (dfa.eof && start === symbols.length) tokens.push([dfa.eof, ""]);
  return { tokens, remarks: [...remarks] };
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
