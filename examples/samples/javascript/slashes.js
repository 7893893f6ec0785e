#!/usr/bin/env node
/* A slash divides after an operand. */
const half = total++ / 2, found = /[/]a+/g.test(this?.name); // a line
if (half) { show(`${ { a: 'b' }.a } and $`); }
