let letter = r"[a-z]";
let quoted(q) = q (any - q)* q;
