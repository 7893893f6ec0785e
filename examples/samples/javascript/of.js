for (const m of /x/.exec(s)) {}
for (const [a] of /y/.exec(s)) {}
for (const { b } of /z/.exec(s)) {}
const of = 4, half = of / 2 / 1;
